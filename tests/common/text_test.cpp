#include "common/text.h"

#include <gtest/gtest.h>

#include "common/input_error.h"

namespace ldpm {
namespace {

using namespace std::string_view_literals;

TEST(Text, EveryWayToSaveAFileDecodesAlike) {
  for (const std::string_view bytes :
       {"a\xC2\xB5\n"sv, "\xEF\xBB\xBF\x61\xC2\xB5\r\n"sv, "a\xB5\r"sv, "\xFF\xFE\x61\0\xB5\0\r\0\n\0"sv,
        "\xFE\xFF\0a\0\xB5\0\n"sv, "a\0\xB5\0\n\0"sv, "\xFF\xFE\0\0a\0\0\0\xB5\0\0\0\n\0\0\0"sv}) {
    EXPECT_EQ(decode_text(bytes, "f"), "aµ\n");
  }
}

TEST(Text, BinaryDataIsRefused) { EXPECT_THROW(decode_text("PK\3\4\0\0"sv, "f"), InputError); }

TEST(Text, NumbersAreWholeAndFinite) {
  EXPECT_EQ(parse_number("+1.5E3"), 1500);
  for (const char* text : {"", "1,5", "nan", "inf", "1e999", "3 mm", "+-1"}) EXPECT_FALSE(parse_number(text)) << text;
}

TEST(Text, SuggestsOnlyCloseWords) {
  const std::string keys[] = {"tensile_strength", "density"};
  EXPECT_EQ(nearest_word("tensile_strenght", keys), "tensile_strength");
  EXPECT_FALSE(nearest_word("colour", keys));
}

TEST(Utf8, EndsWhereUnicodeDoes) {
  for (const char* sound : {"", "plain", "Prüfung", "\xF4\x8F\xBF\xBF"}) EXPECT_TRUE(is_utf8(sound)) << sound;
  for (const char* broken : {"\xFC", "a\xC3", "\xC0\xAF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xF8\x88\x80\x80\x80"})
    EXPECT_FALSE(is_utf8(broken)) << broken;
}

}  // namespace
}  // namespace ldpm
