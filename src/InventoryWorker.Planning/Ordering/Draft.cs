using InventoryWorker.Contracts;
using InventoryWorker.Planning.Terms;

namespace InventoryWorker.Planning.Ordering;

/// <summary>A recommendation while a review changes it. However much changes, at most one message comes of it.</summary>
internal sealed class Draft
{
    private readonly Recommendation? stored;
    private readonly DateOnly today;
    private readonly Dictionary<string, RecommendedLine> published;
    private readonly Dictionary<string, RecommendedLine> lines;
    private readonly HashSet<string> retired;
    private string? ending;

    public Draft(string? supplier, DateOnly today, Recommendation? stored = null)
    {
        (Supplier, this.today, this.stored) = (supplier, today, stored);
        published = stored?.Message.Lines.Zip(stored.Lines, (line, memory) => new RecommendedLine(line, memory))
            .ToDictionary(held => held.Line.Sku) ?? [];
        lines = new(published);
        retired = [.. stored?.Retired ?? []];
        (TakenUpOn, IsAnswered) = (stored?.TakenUpOn, stored?.IsAnswered ?? false);
        (MinimumValue, IsBelowMinimum) = (stored?.MinimumValue, stored?.IsBelowMinimum ?? false);
    }

    /// <summary>Null until a new recommendation is finished.</summary>
    public string? Id => stored?.Message.RecommendationId;

    public string? Supplier { get; }

    public DateOnly? TakenUpOn { get; private set; }

    public bool IsAnswered { get; private set; }

    public decimal? MinimumValue { get; set; }

    public bool IsBelowMinimum { get; set; }

    public IReadOnlyCollection<RecommendedLine> Lines => lines.Values;

    /// <summary>A buyer would act differently on these lines than on the published ones.</summary>
    public bool IsRevised => lines.Count != published.Count || lines.Values.Any(now =>
        !published.TryGetValue(now.Line.Sku, out var before) || now.Offer != before.Offer);

    /// <summary>A line was added, removed or worked out again, even if to the same quantity.</summary>
    public bool IsTouched { get; private set; }

    public bool HasDueLines => lines.Values.Any(held => !held.Memory.IsTopUp);

    /// <summary>It is today's order to its supplier, and purchasing has not begun on it.</summary>
    public bool IsGathering => TakenUpOn is null && HasDueLines && (stored is null || stored.Message.OrderOn == today || IsRevised);

    public RecommendedLine? LineOf(string sku) => lines.GetValueOrDefault(sku);

    public bool Admits(string sku) => !retired.Contains(sku);

    public void Set(RecommendedLine held)
    {
        var sku = held.Line.Sku;
        IsTouched |= !ReferenceEquals(held.Line, LineOf(sku)?.Line);
        lines[sku] = held.Memory.FirstOn == today && !lines.ContainsKey(sku) ? held.Continuing(published.GetValueOrDefault(sku)) : held;
    }

    public void End(string sku, string reason, bool wasBought)
    {
        lines.Remove(sku, out var held);
        IsTouched = true;

        // A line that goes and comes back within a day keeps its id, in case it was bought in between.
        if (wasBought || reason == WithdrawalReasons.Rejected || held?.Memory.FirstOn < today)
        {
            retired.Add(sku);
        }

        TakenUpOn = wasBought ? today : TakenUpOn;
        ending = ending is null or WithdrawalReasons.NoLongerNeeded || reason == WithdrawalReasons.TakenUp ? reason : ending;
    }

    /// <summary>Purchasing took up this SKU, from this revision or an earlier one.</summary>
    public void Retire(string sku)
    {
        retired.Add(sku);
        (TakenUpOn, IsAnswered) = (today, true);
    }

    public void RemoveTopUps()
    {
        foreach (var held in lines.Values.ToList())
        {
            if (held.Memory.IsTopUp)
            {
                lines.Remove(held.Line.Sku);
            }
            else
            {
                lines[held.Line.Sku] = held.WithoutTopUp();
            }
        }
    }

    /// <summary>The message to send, if any, and what to store: null when it has ended, the stored one when nothing changed.</summary>
    public (InventoryMessage? Message, Recommendation? Stored) Finish(OrderReviewInput input, SupplierCalendar calendar)
    {
        var revision = (stored?.Message.Revision ?? 0) + 1;
        if (lines.Count == 0)
        {
            var reason = ending ?? WithdrawalReasons.NoLongerNeeded;
            return (Id is null ? null : new OrderWithdrawn
            {
                Location = input.Location.Location,
                RecommendationId = Id,
                Revision = revision,
                Reason = reason,
            }, null);
        }

        var sorted = lines.Values.OrderBy(held => held.Line.Sku, StringComparer.Ordinal).ToList();
        var message = stored is not null && !IsRevised ? stored.Message : new OrderRecommended
        {
            Location = input.Location.Location,
            RecommendationId = Id ?? "",
            Revision = revision,
            Supplier = Supplier,
            OrderOn = today,
            Value = sorted.Any(held => held.Memory.Value is not null) ? Quantities.Tidy(sorted.Sum(held => held.Memory.Value ?? 0)) : null,
            Lines = [.. sorted.Select(held => held.Line with { ExpectedOn = calendar.ExpectedOn(today, held.Memory.LeadTimeDays) })],
        };
        message = Id is null ? message with { RecommendationId = input.NewRecommendationId(message) } : message;
        var next = new Recommendation(message, [.. sorted.Select(held => held.Memory)])
        {
            Retired = [.. retired.Order(StringComparer.Ordinal)],
            TakenUpOn = TakenUpOn,
            IsAnswered = IsAnswered,
            MinimumValue = MinimumValue,
            IsBelowMinimum = IsBelowMinimum,
        };
        if (!ReferenceEquals(message, stored?.Message))
        {
            return (message, next);
        }

        var isUnchanged = next.Lines.SequenceEqual(stored.Lines) && next.Retired.Count == stored.Retired.Count
            && next with { Lines = stored.Lines, Retired = stored.Retired } == stored;
        return (null, isUnchanged ? stored : next);
    }
}
