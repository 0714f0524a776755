namespace InventoryWorker.Files.Values;

/// <summary>
/// Month names in English, German, French, Spanish, Italian, Dutch and Portuguese, the same on a host without culture data.
/// </summary>
internal static class MonthNames
{
    private static readonly string[][] Names = [.. new[]
    {
        "january januar jänner janvier enero gennaio januari janeiro",
        "february februar février fevrier febrero febbraio februari fevereiro",
        "march märz maerz mrz mars marzo maart mrt março",
        "april avril abril aprile",
        "may mai mayo maggio mei maio",
        "june juni juin junio giugno junho",
        "july juli juillet julio luglio julho",
        "august août aout agosto augustus",
        "september septembre septiembre settembre setembro",
        "october oktober octobre octubre ottobre outubro",
        "november novembre noviembre novembro",
        "december dezember décembre decembre diciembre dicembre dezembro",
    }.Select(month => month.Split(' '))];

    /// <summary>From 1 to 12, for a name or its first three or more letters. 0 when it fits no month, or two.</summary>
    public static int Find(string word)
    {
        var first = Array.FindIndex(Names, Fits);
        return word.Length >= 3 && first == Array.FindLastIndex(Names, Fits) ? first + 1 : 0;

        bool Fits(string[] names) => names.Any(name => name.StartsWith(word, StringComparison.OrdinalIgnoreCase));
    }
}
