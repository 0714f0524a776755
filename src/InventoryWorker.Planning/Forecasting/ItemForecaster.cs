using System.Diagnostics.CodeAnalysis;
using InventoryWorker.Planning.History;

namespace InventoryWorker.Planning.Forecasting;

/// <summary>Walks through one item's history, forecasting as it goes, so that each forecast learns from the earlier ones.</summary>
internal sealed class ItemForecaster
{
    private readonly DemandSeries series;
    private readonly Pool pool;
    private readonly TimeScale scale;
    private readonly int end;

    public ItemForecaster(DemandSeries series, Pool pool)
    {
        (this.series, this.pool, scale, end) = (series, pool, TimeScale.Of(pool.Period), Math.Max(series.End, pool.End));
        Start(earlyCap: null);
    }

    public ItemState State { get; private set; }

    public HorizonForecaster[] Horizons { get; private set; }

    /// <summary>The forecast after all of a series, with weekdays counted from <paramref name="asOf"/>.</summary>
    public static ForecastProcess Forecast(DemandSeries series, Pool pool, DateOnly asOf)
    {
        var forecaster = new ItemForecaster(series, pool);
        forecaster.RunTo(forecaster.end);
        return forecaster.Process(asOf, series.WholeUnits);
    }

    /// <summary>Reads every period before <paramref name="origin"/>, forecasting whole strides before the end.</summary>
    public void RunTo(int origin)
    {
        Span<int> nextSteps = stackalloc int[Horizons.Length];
        for (var h = 0; h < nextSteps.Length; h++)
        {
            nextSteps[h] = State.Now + 1 + (Math.Max(0, end - State.Now - 1) % scale.Horizons[h].Stride);
        }

        while (State.Now < origin)
        {
            Read();
            RefreshWeekdays();
            for (var h = 0; h < nextSteps.Length; h++)
            {
                if (State.Now == nextSteps[h])
                {
                    nextSteps[h] += scale.Horizons[h].Stride;
                    Step(h);
                }
            }
        }
    }

    /// <summary>Reads one period, and returns its demand. Periods past the series' end are unknown.</summary>
    public double Read()
    {
        if (scale.HasWeekdays && State.Now == series.First)
        {
            State.Weekdays.Refresh(pool.WeekdaysAt(State.Now));
        }

        var demand = State.Now < series.End ? series.Values[State.Now - series.First] : double.NaN;
        State.Observe(demand);
        if (State.Pattern.EarlyFreakCap is { } cap)
        {
            // Every sum holds the freak by now, so the walk so far is made again.
            var period = State.Now - 1;
            Start(cap);
            RunTo(period);
            State.Observe(demand);
        }

        return demand;
    }

    public void RefreshWeekdays()
    {
        if (scale.HasWeekdays && State.Now % 7 == 0)
        {
            State.Weekdays.Refresh(pool.WeekdaysAt(State.Now));
        }
    }

    public void Step(int horizon)
    {
        if (State.Pattern.Sales > 0)
        {
            Horizons[horizon].Step();
        }
    }

    public ForecastProcess Process(DateOnly asOf, bool wholeUnits) => new(
        State.Pattern.Sales > 0 ? [.. Horizons.Select(horizon => horizon.Latest())] : [new(1, 0, 0)],
        PeriodGrid.DaysIn(pool.Period),
        scale.HasWeekdays ? [.. Enumerable.Range(asOf.DayNumber, 7).Select(day => State.Weekdays.Factors[day % 7])] : null,
        wholeUnits,
        wholeUnits ? State.Pattern.Pack : 1,
        State.Pattern.Sales > 0 ? State.Pattern.Doubt(scale.Horizons[0].Length) : 1);

    [MemberNotNull(nameof(State), nameof(Horizons))]
    private void Start(double? earlyCap)
    {
        State = new(scale, series.First, end - series.First, earlyCap);
        Horizons = [.. Enumerable.Range(0, scale.Horizons.Length).Select(index => new HorizonForecaster(State, pool, scale, index))];
    }
}
