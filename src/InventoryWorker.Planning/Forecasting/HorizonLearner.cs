namespace InventoryWorker.Planning.Forecasting;

/// <summary>Learns a catalogue's blend weights, season and shared shocks for one horizon, from its forecasts as they fall due.</summary>
internal sealed class HorizonLearner(Pool pool, TimeScale scale, int index)
{
    // In pooled sums each item counts in units of its own usual demand. These cap what one freak order can add.
    private const double MostPooled = 10;
    private const double MostSurprise = 20;

    // Imaginary items that had no season, and no shock.
    private const double SeasonPrior = 5;
    private const double ShockPrior = 50;

    private readonly Horizon horizon = scale.Horizons[index];
    private readonly HorizonPool pooled = pool.Horizons[index];
    private readonly double weightDecay = scale.Decay(1, scale.Horizons[index]);
    private readonly double shockDecay = scale.Decay(1.0 / 12, scale.Horizons[index]);
    private readonly BlendWeights[] groups = [.. Enumerable.Range(0, SalesPattern.Groups).Select(_ => new BlendWeights())];

    // Pooled demand and base forecasts, by the step at which their span began.
    private readonly double[] demand = new double[pool.Horizons[index].Shocks.Length];
    private readonly double[] forecasts = new double[pool.Horizons[index].Seasons.Length];
    private (double Squares, double Count) shocks;
    private int lastRefit = -1;

    public void Step(List<ItemForecaster> items, int now, double frequency)
    {
        var step = pool.StepAt(now, horizon);
        pooled.Frequencies[step] = (float)frequency;
        if (step >= horizon.Lag)
        {
            TakeOutcomes(items, step);
        }

        if (pool.Slot(now, scale.RefitEvery) is var refit && refit != lastRefit)
        {
            lastRefit = refit;
            for (var group = 0; group < groups.Length; group++)
            {
                pooled.Weights[(refit * SalesPattern.Groups) + group] = groups[group].Solve();
            }
        }

        LearnSeason(step);
        items.ForEach(item => item.Step(index));
    }

    private void TakeOutcomes(List<ItemForecaster> items, int step)
    {
        var began = step - horizon.Lag;
        var forecasts = this.forecasts.AsSpan(began * Candidates.Seasonals, Candidates.Seasonals);
        var (expected, any) = (0.0, false);
        foreach (var item in items)
        {
            var demand = item.Horizons[index].Outcome;
            if (double.IsNaN(demand))
            {
                continue;
            }

            ref readonly var due = ref item.Horizons[index].Due;
            var perScale = 1 / due.Scale;
            any = true;
            this.demand[began] += double.MinNative(demand * perScale, MostPooled);
            expected += double.MinNative(due.Mean * perScale, MostPooled);
            for (var k = 0; k < forecasts.Length; k++)
            {
                forecasts[k] += double.MinNative(due.Candidates[Candidates.BaseOf(k)] * perScale, MostPooled);
            }

            // Overlapping spans share their demand, so each counts as a fraction of an outcome.
            var capped = double.MinNative(demand, due.Candidates[Candidates.OwnBlend] + (MostSurprise * due.Scale));
            groups[due.Group].Add(due.Candidates, capped, 1 / (horizon.Lag * due.RoughVariance));
        }

        var shock = (this.demand[began] + ShockPrior) / (expected + ShockPrior);
        if (any)
        {
            // As a share of the larger of demand and forecast: a first peak has raised the forecasts already, and must not count twice.
            var miss = (shock - 1) / Math.Max(1, shock);
            shocks = ((shocks.Squares * shockDecay) + (miss * miss), (shocks.Count * shockDecay) + 1);
            Array.ForEach(groups, group => group.Forget(weightDecay));
        }

        pooled.Shocks[step] = (float)shock;
        pooled.ShockVariances[step] = shocks.Count > 0 ? (float)(shocks.Squares / shocks.Count) : 0;
    }

    private void LearnSeason(int step)
    {
        var year = scale.Year / horizon.Stride;
        for (var k = 0; scale.HasSeasons && k < Candidates.Seasonals; k++)
        {
            var (demand, forecast) = (SeasonPrior, SeasonPrior);
            for (var then = step - year; then >= 0; then -= year)
            {
                demand += this.demand[then];
                forecast += this.forecasts[(then * Candidates.Seasonals) + k];
            }

            pooled.Seasons[(step * Candidates.Seasonals) + k] = (float)(demand / forecast);
        }
    }
}
