namespace InventoryWorker.Files.Values;

/// <summary>A cell, to quote in a message.</summary>
internal sealed record Example(long Line, string Text)
{
    private const int LongestQuote = 60;

    public static string Quote(ReadOnlySpan<char> text) => text.Length > LongestQuote ? $"'{text[..LongestQuote]}...'" : $"'{text}'";

    public override string ToString() => $"{Quote(Text)} on line {Line}";
}

/// <summary>What a column's values show about which of two conventions it follows: point or comma, day or month first.</summary>
internal sealed class Evidence
{
    /// <summary>The first value that only the first convention can read.</summary>
    public Example? ForFirst { get; private set; }

    public Example? ForSecond { get; private set; }

    /// <summary>The first value that both can read, with different results.</summary>
    public Example? Ambiguous { get; private set; }

    public bool IsContradictory => ForFirst is not null && ForSecond is not null;

    /// <summary>Null when the values show neither convention, or both.</summary>
    public bool? IsFirst => (ForFirst is null) == (ForSecond is null) ? null : ForFirst is not null;

    public void Add<T>(long line, ReadOnlySpan<char> text, T? byFirst, T? bySecond)
        where T : struct, IEquatable<T>
    {
        switch (byFirst, bySecond)
        {
            case (not null, null):
                ForFirst ??= new(line, text.ToString());
                break;
            case (null, not null):
                ForSecond ??= new(line, text.ToString());
                break;
            case ({ } first, { } second) when !first.Equals(second):
                Ambiguous ??= new(line, text.ToString());
                break;
        }
    }
}
