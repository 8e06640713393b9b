using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Almanac.Series;
using Almanac.Testing;

namespace Almanac.Data.Tests.Tables;

public sealed class ReferenceFileTests : IDisposable
{
    private readonly TestSource source = new();

    public void Dispose() => source.Dispose();

    // Counts and hashes from tests/reference/sample_files.py, which reads each file with pandas.
    [Theory]
    [InlineData("nyfed/*.xls", 698260, 0x3653A2BB1F40F067)]
    [InlineData("fred-md/1999-08.csv", 53493, 0x37C4A10D0419E956)]
    [InlineData("formats/fred-md-2015-07.csv", 89926, 0x8448FB9DB52E50F0)]
    [InlineData("formats/FRED-QD_2019m1.csv", 56994, 0x9D9EF7AE3460CBA7)]
    [InlineData("formats/FRED-QD_2021m12.csv", 59379, 0xA17048C112CB130C)]
    [InlineData("rtdsm/ROUTPUTQvQd.xlsx", 46770, 0x2CB35A296F1EF13F)]
    [InlineData("rtdsm/routputMvQd.xlsx", 139948, 0x351DFD8743974B86)]
    [InlineData("rtdsm/employMvMd.xlsx", 436467, 0x57D323A5EF5A2D2E)]
    [InlineData("rtdsm/rucQvMd.xlsx", 138329, 0x4E9C4AD2C33191E3)]
    [InlineData("formats/GDPC1_2_Vintages_Starting_1991_12_04.txt", 81527, 0xEDB32EEED93A7324)]
    [InlineData("fred-api/series.json", 311, 0xD4CC5CDCAA3E4986)]
    [InlineData("fred-api/series_all_releases.json", 94571, 0x14EEFF7F79858EC9)]
    [InlineData("fred-api/series_asof_date.json", 73917, 0xA9C92A18C926F76D)]
    [InlineData("formats/API_NY.GDP.MKTP.KD.ZG_DS2_en_csv_v2.csv", 10818, 0x9FDC899F7C749E54)]
    [InlineData("formats/API_NY.GDP.MKTP.KD.ZG_DS2_en_excel_v2.xls", 10818, 0xE390C9A4077752FB)]
    [InlineData("formats/WorldBank.json", 18, 0x40DA152CF6A2F96F)]
    [InlineData("formats/dbnomics.json.gz", 55000, 0x6AA99022B46036CB)]
    [InlineData("formats/estat_ei_na_q_vtg_filtered_en.csv.gz", 15732, 0xE9A19D1AA94A7212)]
    [InlineData("formats/oecd_gdp.csv", 31869, 0x7C393D0366485ACB)]
    [InlineData("formats/zero-coupon-yields.csv", 4284, 0xC3DE58193277F95B)]
    [InlineData("panels/JSTdatasetR6.xlsx", 114264, 0xEA19D3DDFDF6EEBF)]
    [InlineData("panels/penn-world-table.csv", 61524, 0x3C6318D74DC8B44A)]
    [InlineData("panels/gdp-vintages.csv", 47980, 0xC7FA7D852B69937B)]
    [InlineData("panels/ValueAdded.xlsx", 7029, 0x7A307B755396E956)]
    [InlineData("panels/USREC.csv", 2041, 0x0ED2515183269056)]
    [InlineData("panels/us-yields.csv", 2976, 0x9C04D182D8F92DBD)]
    [InlineData("forecasters/gdpnow.csv", 55, 0xB957DBED87DDA0D3)]
    [InlineData("textbook/coincident.csv", 2165, 0x8AE0EFA01D5E043B)]
    [InlineData("textbook/clark.csv", 386, 0x9F698BFC17A1FF9F)]
    [InlineData("textbook/klein.csv", 220, 0x56D0D5C89659D79A)]
    public async Task Every_cell_of_every_vintage_comes_back_from_the_store_as_pandas_reads_it(string file, int cells, ulong hash)
    {
        var result = await source.IngestAsync(
            new SourceSettings { Path = Path.Combine(Folders.Reference, file), Sheet = file.Contains("ValueAdded") ? "TVA105-Q" : null });

        var (count, sum) = (0, 0UL);
        foreach (var vintage in result.History.Vintages)
        {
            foreach (var (name, panel) in result.History.Read(vintage))
            {
                foreach (var (unit, period, value) in panel.Units.SelectMany(unit => panel[unit].Observations().Select(one => (unit, one.Period, one.Value))))
                {
                    byte[] cell = [.. Encoding.UTF8.GetBytes($"{(vintage == source.Today ? "" : $"{vintage:O}")}|{name}|{unit}|{period}"),
                        .. BitConverter.GetBytes(value)];
                    (count, sum) = (count + 1, sum + BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(cell)));
                }
            }
        }

        Assert.Equal((cells, hash), (count, sum));
    }

    [Theory]
    [InlineData("01 04 05 06 07 08 10 11 15", "A_B 2014-01 12.4 10.8")]
    [InlineData("02 03", "A_B_OBS_VALUE1 2014-01 12.4 10.8; A_B_OBS_VALUE2 2014-01 12.5 10.9")]
    [InlineData("09A", "A_B 2014-01 12.4 10.8 11.2")]
    [InlineData("13", "A_B 2014-01 12.4")]
    public void The_examples_of_the_SDMX_CSV_standard_give_their_observations(string examples, string expected) =>
        Assert.All(Examples(examples), example => Assert.Equal(expected, Reading.Of(example)));

    [Fact]
    public void SDMX_examples_with_only_attributes_or_deletions_say_so() => Assert.All(Examples("09B 12 14 16 17 18 19A 19B"), example =>
        Assert.Contains("holds no observations", Assert.Throws<InputException>(() => Reading.Of(example)).Message));

    [Fact]
    public async Task A_workbook_with_several_tables_asks_which_and_suggests_a_misspelt_one()
    {
        var settings = new SourceSettings { Path = Path.Combine(Folders.Reference, "panels", "ValueAdded.xlsx") };

        Assert.Contains("'TVA101-A' and 'TVA101-Q' both hold tables; choose one with 'sheet'", await source.RefusalAsync(settings));
        Assert.Contains("did you mean 'TVA105-Q'?", await source.RefusalAsync(settings with { Sheet = "TVA105Q" }));
    }

    // Read before Assert.All, which would turn the skip for want of reference data into a failure.
    private static byte[][] Examples(string numbers) =>
        [.. numbers.Split(' ').Select(number => File.ReadAllBytes(Path.Combine(Folders.Reference, "formats", "sdmx-csv", $"example-{number}.csv")))];
}
