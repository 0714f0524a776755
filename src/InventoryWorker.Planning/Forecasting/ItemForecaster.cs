using InventoryWorker.Planning.History;

namespace InventoryWorker.Planning.Forecasting;

/// <summary>Walks through one item's history, forecasting as it goes, so that each forecast learns from the earlier ones.</summary>
internal sealed class ItemForecaster
{
    private readonly DemandSeries series;
    private readonly Pool pool;
    private readonly TimeScale scale;

    public ItemForecaster(DemandSeries series, Pool pool)
    {
        (this.series, this.pool, scale) = (series, pool, TimeScale.Of(pool.Period));
        State = new(scale, series.First, Math.Max(series.End, pool.End) - series.First);
        Horizons = [.. Enumerable.Range(0, scale.Horizons.Length).Select(index => new HorizonForecaster(State, pool, scale, index))];
    }

    public ItemState State { get; }

    public HorizonForecaster[] Horizons { get; }

    /// <summary>The forecast after all of a series, with weekdays counted from <paramref name="asOf"/>.</summary>
    public static ForecastProcess Forecast(DemandSeries series, Pool pool, DateOnly asOf)
    {
        var forecaster = new ItemForecaster(series, pool);
        forecaster.RunTo(Math.Max(series.End, pool.End));
        return forecaster.Process(asOf, series.WholeUnits);
    }

    /// <summary>Reads every period before <paramref name="origin"/>, which lies whole cycles from the pool's end.</summary>
    public void RunTo(int origin)
    {
        Span<int> nextSteps = stackalloc int[Horizons.Length];
        for (var h = 0; h < nextSteps.Length; h++)
        {
            nextSteps[h] = State.Now + 1 + (Math.Max(0, origin - State.Now - 1) % scale.Horizons[h].Stride);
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
        wholeUnits ? State.Pattern.Pack : 1);
}
