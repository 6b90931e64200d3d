#include <pitfront/input/text/text.h>

#include "support.h"

#include <sys/stat.h>

#include <cmath>

namespace pitfront::testing
{
  namespace
  {
    std::string utf16(std::u16string_view text, bool big_endian)
    {
      std::string bytes;
      for (const char16_t c : text)
        bytes += {static_cast<char>(big_endian ? c >> 8 : c), static_cast<char>(big_endian ? c : c >> 8)};
      return bytes;
    }
  } // namespace

  TEST(Text, EveryEncodingGivesTheSameText)
  {
    const std::string expected = "w = 5 µm\nT = 25 °C\n";
    EXPECT_EQ(decode_text("\xEF\xBB\xBF" + expected), expected);
    EXPECT_EQ(decode_text("w = 5\xA0\xB5m\rT = 25 \xB0"
                          "C\r\n"),
              expected);
    for (const bool big_endian : {false, true})
    {
      EXPECT_EQ(decode_text(utf16(u"\uFEFFw = 5 µm\r\nT = 25 °C\r\n", big_endian)), expected);
      EXPECT_EQ(decode_text(utf16(u"w = 5 µm\nT = 25 °C\n", big_endian)), expected);
    }
  }

  TEST(Text, TypographyBecomesAsciiButDashesInNamesStay)
  {
    EXPECT_EQ(decode_text("\u22125\u202FmV \u20137 \u201Ca\u201D"), "-5 mV -7 \"a\"");
    EXPECT_EQ(decode_text("2019\u20132020 \u2013 copy"), "2019\u20132020 \u2013 copy");
  }

  TEST(Text, WhatIsNoTextFileIsRefusedByName)
  {
    const Folder folder;
    const auto refused = [](const std::filesystem::path &file, const std::string &reason) {
      return refuses([&] { read_text(file, 10); }, {file, reason});
    };
    ASSERT_EQ(mkfifo((folder.path / "fifo").c_str(), 0600), 0);
    EXPECT_TRUE(refused(folder.path, "directory"));
    EXPECT_TRUE(refused(folder.path / "fifo", "pipe"));
    EXPECT_TRUE(refused(folder.write("long.prm", "12345678901"), "limit for its kind is 10"));
    EXPECT_TRUE(refused(folder.path / "lnog.prm", "no such file; did you mean 'long.prm'?"));
    EXPECT_TRUE(refused(folder.write("program", "\177ELF\2\1\1"), "binary"));
    EXPECT_TRUE(refused(folder.write("pits.xlsx", "PK\3\4"), "save it as CSV"));
    EXPECT_EQ(read_text(folder.write("empty", ""), 10), "");
  }

  TEST(Text, LinesAreNumberedAndTheLastNeedsNoEnd)
  {
    std::string seen;
    for (Lines line("a\n\nb"); line.next();)
      seen += std::to_string(line.number()) + std::string(line.text());
    EXPECT_EQ(seen, "1a23b");
  }

  TEST(Text, Numbers)
  {
    EXPECT_EQ(parse_number(" +1.5E+2\t"), 150);
    EXPECT_EQ(parse_number("-0,25e1"), -2.5);
    EXPECT_EQ(parse_number(".5"), 0.5);
    for (const char *text : {"", "nan", "inf", "1e999", "+-1", "1.2.3", "1,2,3", "1.2,3", "0x10", "1 2"})
      EXPECT_FALSE(parse_number(text)) << text;
  }

  TEST(Text, FormattedNumbersReadBackExactly)
  {
    std::mt19937_64 random(1);
    for (int i = 0; i < 20000; ++i)
    {
      const double mantissa = static_cast<std::int64_t>(random());
      const double value = std::ldexp(mantissa, static_cast<int>(random() % 200) - 160);
      ASSERT_EQ(parse_number(format_number(value)), value);
    }
    EXPECT_EQ(format_number(1e-5), "1e-5");
  }

  TEST(Text, DecodingIsIdempotent)
  {
    for (const std::string &valid :
         {std::string("set Width = 5 µm\r\n"), utf16(u"\uFEFFset Width = 5\r\n", false)})
      read_corruptions(valid,
                       [](const std::string &bytes)
                       {
                         const std::string text = decode_text(bytes);
                         EXPECT_EQ(decode_text(text), text);
                       });
  }
} // namespace pitfront::testing
