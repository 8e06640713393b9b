namespace Almanac.Data.Tests.Tables;

/// <summary>Made-up numbers in the layouts of publishers for whom there is no reference file.</summary>
public sealed class PublisherLayoutTests
{
    [Theory]
    [InlineData( // Federal Reserve Board
        "Series Description,Yield at 1 year,Yield at 2 years\nUnit:,Percent,Percent\nMultiplier:,1,1\nUnique Identifier:,H15/A,H15/B\nTime Period,Y1,Y2\n"
            + "2019-11,1.5,ND\n2019-12,1.6,1.7\n",
        "Y1 2019-11 1.5 1.6; Y2 2019-12 1.7")]
    [InlineData( // Bundesbank
        ";BBK.A;BBK.A_FLAGS\n;Produktion;\nEinheit;2015=100;\nDimension;Eins;\nStand vom;07.02.2020 08:00:00 Uhr;\n2019-11;101,5;\n2019-12;99,0;Vorläufig\n"
            + ";Bemerkung: ohne Bau;\n",
        "BBK.A 2019-11 101.5 99")]
    [InlineData( // Destatis
        "Tabelle: 61111-0002\nVerbraucherpreisindex: Deutschland, Monate;;;\n;;Index;Rate\n;;2020=100;in (%)\n2019;November;99,5;+1,2\n2019;Dezember;100,0;-\n"
            + "2020;Januar;99,8;+2,1\n"
        + "2020;Februar;...;...\n__________\n© Statistisches Bundesamt, 2020\nStand: 13.02.2020 / 10:00:00\n",
        "Index 2019-11 99.5 100 99.8; Rate 2019-11 1.2 _ 2.1")]
    [InlineData( // ECB Data Portal
        "\"DATE\",\"TIME PERIOD\",\"HICP (ICP.M)\"\n\"2019-11-30\",\"2019Nov\",\"1.0\"\n\"2019-12-31\",\"2019Dec\",\"1.3\"\n", "HICP (ICP.M) 2019-11 1 1.3")]
    [InlineData( // Office for National Statistics
        "Title,GDP: chained volumes\nCDID,ABMI\nSource dataset ID,QNA\nPreUnit,£\nUnit,m\nRelease date,31-03-2020\nNext release,30 June 2020\n"
            + "Important notes,\n2018,40\n2019,44\n2019 Q3,11\n2019 Q4,12\n",
        "ABMI 2019Q3 11 12; ABMI_annual 2018 40 44")]
    [InlineData( // Australian Bureau of Statistics
        ",GDP ;,Prices ;\nUnit,$ Millions,Index\nSeries Type,Trend,Trend\nFrequency,Quarter,Quarter\nCollection Month,3,3\nSeries Start,Sep-2019,Dec-2019\n"
            + "Series End,Dec-2019,Dec-2019\n"
        + "No. Obs,2,1\nSeries ID,A1X,A2Y\nSep-2019,5,\nDec-2019,6,7\n",
        "A1X 2019Q3 5 6; A2Y 2019Q4 7")]
    [InlineData( // Statistics Canada
        "REF_DATE,GEO,DGUID,Products,UOM,UOM_ID,SCALAR_FACTOR,SCALAR_ID,VECTOR,COORDINATE,VALUE,STATUS,DECIMALS\n"
            + "2019-11,Canada,A0,Food,Index,17,units,0,v1,2.1,150,,1\n"
        + "2019-11,Canada,A0,Energy,Index,17,units,0,v2,2.2,160,,1\n2019-12,Canada,A0,Food,Index,17,units,0,v1,2.1,151,,1\n"
        + "2019-12,Canada,A0,Energy,Index,17,units,0,v2,2.2,161,,1\n",
        "Energy/Canada 2019-11 160 161; Food/Canada 2019-11 150 151")]
    [InlineData( // IMF World Economic Outlook
        "WEO Country Code\tISO\tWEO Subject Code\tCountry\tUnits\t2017\t2018\t2019\tEstimates Start After\n"
            + "142\tNOR\tNGDP\tNorway\tKroner\t3,295.4\t3,530.9\tn/a\t2018\n"
        + "142\tNOR\tLUR\tNorway\tPercent\t4.2\t--\t3.7\t2018\n\nInternational Monetary Fund, October 2019\n",
        "LUR/NOR 2017 4.2 _ 3.7; NGDP/NOR 2017 3295.4 3530.9")]
    [InlineData( // Our World in Data
        "Entity,Code,Year,GDP per capita\nNorway,NOR,2018,5\nNorway,NOR,2019,6\nWorld,,2018,1\nWorld,,2019,2\n",
            "GDP per capita/Norway 2018 5 6; GDP per capita/World 2018 1 2")]
    [InlineData( // Eurostat's spreadsheet
        "Dataset:,GDP [nama]\nLast updated:,05/03/2020 23:00\n\nTIME,2018,,2019,\nGEO (Labels),,,,\nBelgium,1.5,,1.4,p\nSpain,2.4,p,:,\n\nSpecial value\n"
            + ":,not available\n",
        "value/Belgium 2018 1.5 1.4; value/Spain 2018 2.4")]
    [InlineData( // Bureau of Labor Statistics
        "Series Id:,CUUR0000SA0\nYears:,2018 to 2019\n\nYear,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec,HALF1\n2018,1,2,3,4,5,6,7,8,9,10,11,12,3.5\n"
            + "2019,13,14(P),,,,,,,,,,,\n",
        "value 2018-01 1 2 3 4 5 6 7 8 9 10 11 12 13 14")]
    [InlineData( // Kenneth French's data library
        "This file was created using the 202001 database.\n\n,Mkt-RF,SMB\n201911,    3.87,    0.80\n201912,    2.77,   -0.73\n\n"
            + " Annual Factors: January-December \n,Mkt-RF,SMB\n  2019,   28.28,   -6.11\n\nCopyright 2020\n",
        "Mkt-RF 2019-11 3.87 2.77; Mkt-RF_annual 2019 28.28; SMB 2019-11 0.8 -0.73; SMB_annual 2019 -6.11")]
    [InlineData( // Robert Shiller's stock market data
        ",S&P,,\n,Comp.,Dividend,Date\nDate,P,D,Fraction\n1871.09,4.84,0.26,1871.71\n1871.1,4.59,0.26,1871.79\n1871.11,4.64,0.26,1871.87\n",
        "D 1871-09 0.26 0.26 0.26; Fraction 1871-09 1871.71 1871.79 1871.87; P 1871-09 4.84 4.59 4.64")]
    [InlineData( // Bank of England
        "Date,Bank Rate [a] IUMABEDR\n31 Dec 19,0.75\n30 Nov 19,0.5\n", "Bank Rate [a] IUMABEDR 2019-11 0.5 0.75")]
    [InlineData( // Statistics Netherlands
        "ID;Perioden;Index\n1;2019MM11;106,5\n2;2019MM12;106,7\n3;2019KW04;106,6\n4;2019JJ00;106,2\n",
            "Index 2019-11 106.5 106.7; Index_annual 2019 106.2; Index_quarterly 2019Q4 106.6")]
    [InlineData( // Survey of Professional Forecasters
        "YEAR,QUARTER,RGDP1,RGDP2\n2019.0000,3.0000,2010.5,#N/A\n2019.0000,4.0000,2020.25,2030\n", "RGDP1 2019Q3 2010.5 2020.25; RGDP2 2019Q4 2030")]
    [InlineData( // Maddison Project
        "countrycode,country,year,gdppc\nNOR,Norway,2016,5\nNOR,Norway,2017,6\nNOR,Norway,2018,7\nNOR,Norway,2019,8\nNOR,Norway,2020,9\nSWE,Sweden,730,1\n"
            + "SWE,Sweden,731,2\n",
        "gdppc/NOR 2016 5 6 7 8 9; gdppc/SWE 0730 1 2")]
    [InlineData( // A spreadsheet of sales with the units across the top
        "Month,North,South,Total\nJan 2019,\"$1,200\",\"$2,300\",\"$3,500\"\nFeb 2019,\"$1,250\",($50),\"$1,200\"\n",
            "North 2019-01 1200 1250; South 2019-01 2300 -50; Total 2019-01 3500 1200")]
    public void The_layout_is_recognised(string text, string expected) => Assert.Equal(expected, Reading.Of(text));
}
