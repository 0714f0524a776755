using InventoryWorker.Planning.Policies.Search;

namespace InventoryWorker.Planning.Policies.Limits;

/// <summary>
/// The cheapest weighted average of some plans that keeps within the limits: the master problem of Dantzig and Wolfe (1960).
/// It has three rows, so the simplex method on a dense table is all that it needs.
/// </summary>
/// <param name="Weights">Of each plan; at most three are above 0.</param>
/// <param name="Prices">The dual prices of the limits.</param>
/// <param name="Cost">With any excess charged at its cap.</param>
internal sealed record PlanMixture(double[] Weights, Resources Prices, double Cost)
{
    private const int Rows = Resources.Count + 1;
    private const int MaxPivots = 200;
    private const double Tiny = 1e-11;

    /// <param name="plans">At least one.</param>
    /// <param name="limits">Infinite where there is none.</param>
    /// <param name="caps">The highest price of each limit, at which any excess can be bought.</param>
    /// <param name="sizes">A typical amount of each resource, which keeps the table well scaled.</param>
    public static PlanMixture Solve(IReadOnlyList<Totals> plans, Resources limits, Resources caps, Resources sizes)
    {
        // Columns: the plans, then a slack and an excess for each limit, then the right-hand side. The last row holds costs.
        var slack = plans.Count;
        var excess = slack + Resources.Count;
        var right = excess + Resources.Count;
        var money = Math.Max(Math.Abs(plans[0].Cost), 1e-9);
        var table = new double[Rows + 1, right + 1];
        var basis = new int[Rows];
        for (var limit = 0; limit < Resources.Count; limit++)
        {
            for (var plan = 0; plan < plans.Count; plan++)
            {
                table[limit, plan] = double.IsFinite(limits[limit]) ? (plans[plan].Use[limit] - limits[limit]) / sizes[limit] : -1;
                (table[Rows - 1, plan], table[Rows, plan]) = (1, (plans[plan].Cost - plans[0].Cost) / money);
            }

            (table[limit, slack + limit], table[limit, excess + limit]) = (1, -1);
            table[Rows, excess + limit] = caps[limit] * sizes[limit] / money;
            basis[limit] = table[limit, 0] > 0 ? excess + limit : slack + limit;
        }

        table[Rows - 1, right] = 1;
        for (var row = Rows - 1; row >= 0; row--)
        {
            Pivot(table, row, basis[row]);
        }

        Optimise(table, basis, right);
        var weights = new double[plans.Count];
        for (var row = 0; row < Rows; row++)
        {
            if (basis[row] < plans.Count)
            {
                weights[basis[row]] = Math.Max(table[row, right], 0);
            }
        }

        var prices = Resources.From(limit => Math.Clamp(table[Rows, slack + limit] * money / sizes[limit], 0, caps[limit]));
        return new PlanMixture(weights, prices, plans[0].Cost - (table[Rows, right] * money));
    }

    private static void Optimise(double[,] table, int[] basis, int right)
    {
        for (var i = 0; i < MaxPivots; i++)
        {
            var entering = Enumerable.Range(0, right).MinBy(column => table[Rows, column]);
            var leaving = -1;
            for (var row = 0; row < Rows && table[Rows, entering] < -Tiny; row++)
            {
                if (table[row, entering] > Tiny
                    && (leaving < 0 || table[row, right] / table[row, entering] < table[leaving, right] / table[leaving, entering]))
                {
                    leaving = row;
                }
            }

            if (leaving < 0)
            {
                return;
            }

            Pivot(table, leaving, basis[leaving] = entering);
        }
    }

    private static void Pivot(double[,] table, int row, int column)
    {
        var (pivot, width) = (table[row, column], table.GetLength(1));
        for (var j = 0; j < width; j++)
        {
            table[row, j] /= pivot;
        }

        for (var other = 0; other <= Rows; other++)
        {
            var factor = other == row ? 0 : table[other, column];
            for (var j = 0; j < width && factor != 0; j++)
            {
                table[other, j] -= factor * table[row, j];
            }
        }
    }
}
