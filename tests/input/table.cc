#include <pitfront/input/tables/table.h>
#include <pitfront/input/text/text.h>

#include "support.h"

#include <algorithm>

namespace pitfront::testing
{
  namespace
  {
    using Values = std::vector<std::vector<double>>;

    Table read(const std::string &text)
    {
      return parse_table(text, "t.csv",
                         {{{"centre", "x"}, quantities::length, {}},
                          {{"width"}, quantities::length, {}},
                          {{"depth"}, quantities::length, {}},
                          {{"birth time"}, quantities::time, 0.0}});
    }
  } // namespace

  TEST(Table, EveryDialectGivesTheSameValues)
  {
    for (const char *text :
         {"centre,width,depth\n-7.5,10,5\n7,8,2.5\n", "-7.5,10,5\n7,8,2.5", "-7,5 10 5\n7 8 2,5\n",
          "Pits\n\n-7,5;10;5\n;;\n7;8;2,5;\n", "# x width depth\n  -7.5   10 5\n# second\n 7 \t 8 2.5\n",
          "sep=;\nRun 3 of 12 in 2024;;\n;;\nDepth;X;Width;\n5;-7,5;10;\n\n2,5;7;8;\n",
          "\"centre\",\"width\",\"depth\"\n\"-7,5\",10,5\n7,8,\"2,5\"\n",
          "x_um\twidth [mm]\tdepth/nm\tbirth time\n-7.5\t0.01\t5000\t\n7\t0.008\t2500\t0\n",
          "centre (um) width in mm depth birth time (h)\n-7.5 0.01 5 0\n7 0.008 2.5 0\n",
          "centre,width,depth\n-,mm,(um)\n-7.5,0.01,5\n7,0.008,2.5\n",
          "centre,width,depth\n-7.5 um,0.01 mm,5 um\n7,8,2.5\n",
          ",centre,note,width,depth error,depth\n0,-7.5,\"a, b\",10,1,5\n1,7,,8,1,2.5\n"})
      EXPECT_EQ(read(text).columns, (Values{{-7.5, 7}, {10, 8}, {5, 2.5}, {0, 0}})) << text;
  }

  TEST(Table, AQuotedCellMayHoldLineBreaksAndQuotes)
  {
    const Table table = read(
        "name,\"x\n(mm)\",width,depth\n\"B, \"\"big\"\"\n1,2,3\nweld\",1,2,3\n2\" pipe,4,5,6\n3\",7,8,9\n");
    EXPECT_EQ(table.columns, (Values{{1000, 4000, 7000}, {2, 5, 8}, {3, 6, 9}, {0, 0, 0}}));
    EXPECT_EQ(table.lines, (std::vector<std::size_t>{3, 6, 7}));
  }

  TEST(Table, RowsThatSumUpAreLeftOut)
  {
    for (const std::string label :
         {"Total", "SUM:", "Mean (n=2)", "Std. dev.", "Grand total", "Average of all pits"})
    {
      const Table table = read("name,x,width,depth\nN,1,2,3\nmean looking,4,5,6\n" + label + ",5,7,\n");
      EXPECT_EQ(table.columns[0], (std::vector<double>{1, 4})) << label;
      EXPECT_NE(table.warnings.back().find("t.csv:4: the row '" + label), std::string::npos);
    }
    EXPECT_EQ(read("x,width,depth\n1,2,3\nMean,2,3\n").lines.size(), 1u);
  }

  TEST(Table, AHeadingMayBeNumberedButAnExactOneComesFirst)
  {
    EXPECT_EQ(read("X_(microns),width1,Depth 2 (mm)\n1,2,3\n").columns, (Values{{1}, {2}, {3000}, {0}}));
    EXPECT_EQ(read("x1,x,width,depth,birth time 2\n9,1,2,3,4\n").columns, (Values{{1}, {2}, {3}, {0}}));
  }

  TEST(Table, OtherCellsSettleWhatACommaMeans)
  {
    EXPECT_EQ(read("1,250\t2,5\t3\n").columns[0][0], 1.25);
    EXPECT_EQ(read("1,250;2;3\n").columns[0][0], 1.25);
  }

  TEST(Table, AColumnThatIsPassedOverGetsAWarning)
  {
    EXPECT_EQ(read("x,width,depth,brith time\n1,2,3,4\n").warnings,
              std::vector<std::string>{"t.csv:1: these columns are ignored: 'brith time'"});
  }

  TEST(Table, RefusalsNameTheLineAndTheCause)
  {
    const std::pair<std::string, std::string> examples[] = {
        {"1,250\t2\t3\n", "t.csv:1: the ',' in '1,250' could mark decimals or thousands"},
        {"1,5;2;3\n1.250;2;3\n", "t.csv:2: the '.' in '1.250'"},
        {"x,width,depth\n1,5,2,3\n", "t.csv:2: the row has 4 cells for 3 columns; with decimal commas"},
        {"1,2,3\n1,5,2,3\n", "t.csv:2: the row has 4 cells"},
        {"x,widht,depth\n1,2,3\n", "t.csv:1: no column is called width; the header also has 'widht'"},
        {"x,centre,width,depth\n1,1,2,3\n", "both 'x' and 'centre'"},
        {"x,width (s),depth\n1,2,3\n", "wrong kind of unit"},
        {"Lage,Breite,Tiefe\n1,2,3\n", "t.csv:1: 'Lage,Breite,Tiefe' is neither"},
        {"1,2\nmore\n1,2,3\n", "t.csv:1: '1,2' is neither"},
        {"x,width,depth\n#DIV/0!,2,3\n1,2,3\n", "t.csv:2: centre: '#DIV/0!'"},
        {"#N/A,2,3\n1,2,3\n", "t.csv:1: '#N/A,2,3' is neither"},
        {"x (mm),width,depth\ncm,-,-\n1,2,3\n", "t.csv:2: the unit 'cm' contradicts"},
        {"x,width,depth\n", "no rows"},
        {"1 2 3 4 5\n", "t.csv:1: the row has 5 cells, and no header says"},
        {"x;width limit;depth\n1;2;3\n", "no column is called width"},
        {"", "neither a header nor a row"}};
    for (const auto &example : examples)
      EXPECT_TRUE(refuses([&] { read(example.first); }, {example.second})) << example.first;
    EXPECT_TRUE(refuses([] { read("x,width,depth\n1,NaN,3\n1,2,3\n1,2\n"); },
                        {"t.csv:2: width: 'NaN'", "t.csv:4: depth: the value is missing"}));
  }

  TEST(Table, RandomTablesReadBackExactly)
  {
    std::mt19937 random(1);
    const std::string headings[] = {"Centre (um)", "WIDTH", "depth_um", "birth time [s]"};
    for (int trial = 0; trial < 200; ++trial)
    {
      const char separator = ",;\t "[random() % 4], mark = separator != ',' && random() % 2 ? ',' : '.';
      std::vector<int> order = {0, 1, 2, 3};
      std::shuffle(order.begin(), order.end(), random);
      Values values(4);
      std::string text = random() % 2 ? "Width and depth of pits\n\n" : "";
      for (const int c : order)
        text += headings[c] + separator;
      for (int rows = 1 + random() % 5; rows > 0; --rows)
      {
        text += '\n';
        for (const int c : order)
        {
          values[c].push_back((static_cast<int>(random() % 400000) - 200000) / 100.0);
          std::string number = format_number(values[c].back());
          std::replace(number.begin(), number.end(), '.', mark);
          text += number + separator;
        }
      }
      ASSERT_EQ(read(text).columns, values) << text;
    }
  }

  TEST(Table, WhateverIsAcceptedIsRectangular)
  {
    read_corruptions("Title\nx (mm);width;\"depth\"\n1,5;2;3\n4;5;6\n",
                     [](const std::string &text)
                     {
                       const Table table = read(decode_text(text));
                       for (const std::vector<double> &column : table.columns)
                         EXPECT_EQ(column.size(), table.lines.size()) << text;
                     });
  }
} // namespace pitfront::testing
