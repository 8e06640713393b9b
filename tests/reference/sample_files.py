"""Reads each reference file with pandas, in code written for that one file, and prints a count and a hash of all its cells.

ReferenceFileTests holds the output. Usage: python3 sample_files.py FOLDER_OF_REFERENCE_DATA
"""
import gzip
import hashlib
import json
import struct
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd
import xlrd

Cell = tuple[str, str, str, str, float]  # vintage (empty if the data are undated), series, unit, period, value
DATA = Path(sys.argv[1])


def csv(name: str, **options: Any) -> pd.DataFrame:
    return pd.read_csv(DATA / name, float_precision="round_trip", **options)


def xls(path: Path, header: int) -> pd.DataFrame:
    sheet = xlrd.open_workbook(path).sheet_by_index(0)
    rows = [[float("nan") if cell == "" else cell for cell in sheet.row_values(row)] for row in range(header + 1, sheet.nrows)]
    return pd.DataFrame(rows, columns=sheet.row_values(header))


def periods(dates: Any, frequency: str) -> list[str]:
    return [str(period) for period in pd.PeriodIndex(pd.to_datetime(dates), freq=frequency)]


def month_end(year: int, month: int) -> str:
    return str(pd.Period(year=year, month=month, freq="M").end_time.date())


def wide(table: pd.DataFrame, when: Any, vintage: str = "", units: Any = None) -> Iterator[Cell]:
    for name in table.select_dtypes("number"):
        for unit, period, value in zip([""] * len(table) if units is None else units, when, table[name]):
            yield vintage, str(name).strip(), unit, str(period), value


def by_date(name: str, column: str, frequency: str) -> Iterator[Cell]:
    table = csv(name)
    return wide(table, periods(table.pop(column), frequency))


def panel(table: pd.DataFrame, unit: str) -> Iterator[Cell]:
    return wide(table, table.pop("year"), units=table[unit])


def fred_md(name: str, vintage: str, frequency: str) -> Iterator[Cell]:
    table = csv(name)
    table = table[table.sasdate.str.contains("/", na=False)]
    return wide(table, periods(table.sasdate, frequency), vintage)


def new_york() -> Iterator[Cell]:
    for path in sorted((DATA / "nyfed").glob("*.xls")):
        table = xls(path, 0)
        table["Date"] = pd.to_datetime(table.Date, unit="D", origin="1899-12-30")
        quarterly = ["GDPC1", "ULCNFB", "A261RX1Q020SBEA"]
        yield from wide(table[quarterly], periods(table.Date, "Q"), path.stem)
        yield from wide(table.drop(columns=quarterly), periods(table.Date, "M"), path.stem)


def philadelphia(name: str, series: str) -> Iterator[Cell]:
    table = pd.read_excel(DATA / name)
    when = [date.replace(":Q", "Q").replace(":", "-") for date in table.pop("DATE")]
    for column in table:
        code = column[len(series):]
        year, number = int(code[:2]), int(code[3:])
        vintage = month_end(year + (1900 if year > 50 else 2000), number if code[2] == "M" else 3 * number - 1)
        yield from ((vintage, series, "", period, value) for period, value in zip(when, table[column]))


def alfred_wide() -> Iterator[Cell]:
    table = csv("formats/GDPC1_2_Vintages_Starting_1991_12_04.txt", sep="\t", na_values=".")
    when = periods(table.pop("observation_date"), "Q")
    for column in table:
        yield from ((str(pd.Timestamp(column[-8:]).date()), "GDPC1", "", period, value) for period, value in zip(when, table[column]))


def fred_reply(stem: str) -> Iterator[Cell]:
    rows = json.loads((DATA / f"fred-api/{stem}.json").read_text())["observations"]
    when = periods([row["date"] for row in rows], "Q")
    for vintage in {row["realtime_start"] for row in rows}:
        for row, period in zip(rows, when):
            if row["realtime_start"] <= vintage <= row["realtime_end"] and row["value"] != ".":
                yield vintage, stem, "", period, float(row["value"])


def world_bank(table: pd.DataFrame) -> Iterator[Cell]:
    for year in (column for column in table if column.isdigit()):
        yield from (("2017-03-23", "NY.GDP.MKTP.KD.ZG", unit, year, value) for unit, value in zip(table["Country Code"], table[year]))


def world_bank_reply() -> Iterator[Cell]:
    for row in json.loads((DATA / "formats/WorldBank.json").read_text())[1]:
        yield "", row["indicator"]["id"], row["country"]["id"], row["date"], float(row["value"] or "nan")


def dbnomics() -> Iterator[Cell]:
    for series in json.load(gzip.open(DATA / "formats/dbnomics.json.gz"))["series"]["docs"]:
        for period, value in zip(series["period"], series["value"]):
            yield "", series["series_code"], "", period, float("nan" if value == "NA" else value)


def eurostat() -> Iterator[Cell]:
    for row in csv("formats/estat_ei_na_q_vtg_filtered_en.csv.gz").itertuples():
        yield row.revdate, f"{row.freq}_{row.s_adj}_{row.unit}", row.geo, row.TIME_PERIOD.replace("-", ""), row.OBS_VALUE


def oecd() -> Iterator[Cell]:
    for row in csv("formats/oecd_gdp.csv").itertuples():
        name = f"{row.INDICATOR}_{row.SUBJECT}_{row.MEASURE}" + ("_annual" if row.FREQUENCY == "A" else "")
        yield "", name, row.LOCATION, row.TIME.replace("-", ""), row.Value


def long_vintages() -> Iterator[Cell]:
    table = csv("panels/gdp-vintages.csv")
    table["time"] = periods(table.time, "Q")
    for vintage in table.pub_date.unique():
        for unit, rows in table[table.pub_date <= vintage].groupby("id"):
            yield from ((vintage, "value", unit, row.time, row.value) for row in rows[rows.pub_date == rows.pub_date.max()].itertuples())


def industries() -> Iterator[Cell]:
    table = pd.read_excel(DATA / "panels/ValueAdded.xlsx", "TVA105-Q", header=7, na_values=".....").dropna(subset=["2022Q3"])
    names = table.iloc[:, 1].str.replace(r"\\\d\\", "", regex=True).str.strip()
    names = names.where(~names.duplicated(keep=False), names + " (" + table.Line.astype(str) + ")")
    for period in table.columns[3:]:
        yield from (("2022-12-22", name, "", period, value) for name, value in zip(names, table[period]))


def zero_coupon() -> Iterator[Cell]:
    table = csv("formats/zero-coupon-yields.csv", skiprows=8, index_col=0)
    return wide(table, [f"{month // 100}-{month % 100:02}" for month in table.index])


def simple(name: str, column: str) -> Iterator[Cell]:
    table = csv(name)
    return wide(table, table.pop(column))


WORLD_BANK = "formats/API_NY.GDP.MKTP.KD.ZG_DS2_en_"
FILES: dict[str, Iterator[Cell]] = {
    "nyfed/*.xls": new_york(),
    "fred-md/1999-08.csv": fred_md("fred-md/1999-08.csv", "1999-08-31", "M"),
    "formats/fred-md-2015-07.csv": fred_md("formats/fred-md-2015-07.csv", "2015-07-31", "M"),
    "formats/FRED-QD_2019m1.csv": fred_md("formats/FRED-QD_2019m1.csv", "2019-01-31", "Q"),
    "formats/FRED-QD_2021m12.csv": fred_md("formats/FRED-QD_2021m12.csv", "2021-12-31", "Q"),
    "rtdsm/ROUTPUTQvQd.xlsx": philadelphia("rtdsm/ROUTPUTQvQd.xlsx", "ROUTPUT"),
    "rtdsm/routputMvQd.xlsx": philadelphia("rtdsm/routputMvQd.xlsx", "ROUTPUT"),
    "rtdsm/employMvMd.xlsx": philadelphia("rtdsm/employMvMd.xlsx", "EMPLOY"),
    "rtdsm/rucQvMd.xlsx": philadelphia("rtdsm/rucQvMd.xlsx", "RUC"),
    "formats/GDPC1_2_Vintages_Starting_1991_12_04.txt": alfred_wide(),
    "fred-api/series.json": fred_reply("series"),
    "fred-api/series_all_releases.json": fred_reply("series_all_releases"),
    "fred-api/series_asof_date.json": fred_reply("series_asof_date"),
    WORLD_BANK + "csv_v2.csv": world_bank(csv(WORLD_BANK + "csv_v2.csv", skiprows=4)),
    WORLD_BANK + "excel_v2.xls": world_bank(xls(DATA / (WORLD_BANK + "excel_v2.xls"), 3)),
    "formats/WorldBank.json": world_bank_reply(),
    "formats/dbnomics.json.gz": dbnomics(),
    "formats/estat_ei_na_q_vtg_filtered_en.csv.gz": eurostat(),
    "formats/oecd_gdp.csv": oecd(),
    "formats/zero-coupon-yields.csv": zero_coupon(),
    "panels/JSTdatasetR6.xlsx": panel(pd.read_excel(DATA / "panels/JSTdatasetR6.xlsx"), "iso"),
    "panels/penn-world-table.csv": panel(csv("panels/penn-world-table.csv"), "isocode"),
    "panels/gdp-vintages.csv": long_vintages(),
    "panels/ValueAdded.xlsx": industries(),
    "panels/USREC.csv": by_date("panels/USREC.csv", "observation_date", "M"),
    "panels/us-yields.csv": by_date("panels/us-yields.csv", "date", "M"),
    "forecasters/gdpnow.csv": by_date("forecasters/gdpnow.csv", "observation_date", "Q"),
    "textbook/coincident.csv": by_date("textbook/coincident.csv", "date", "M"),
    "textbook/clark.csv": simple("textbook/clark.csv", "quarter"),
    "textbook/klein.csv": simple("textbook/klein.csv", "year"),
}

for file, cells in FILES.items():
    # The cells' hashes are added up, so their order does not matter.
    distinct = {"|".join(cell[:4]).encode() + struct.pack("<d", float(cell[4]) + 0.0) for cell in cells if not pd.isna(cell[4])}
    total = sum(int.from_bytes(hashlib.sha256(cell).digest()[:8], "little") for cell in distinct) % 2**64
    print(f'    [InlineData("{file}", {len(distinct)}, 0x{total:016X})]')
