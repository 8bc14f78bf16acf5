#include "common/garbled_text.h"

#include <gmock/gmock.h>

namespace ldpm {
namespace {

TEST(GarbledText, OtherCodePagesAreNoticed) {
  for (const std::string name : {
           "\xCA\xF3\xE1 150",                  // Windows-1251
           "\xCA\xD4\xBC\xFE 3",                // GBK
           "\x88\xB3\x8F\x6B\x8E\x8E\x8C\xB1",  // Shift-JIS
           "\x83\x52\x83\x93\x83\x4E",          // Shift-JIS, katakana
           "Wytrzyma\xB3o\x9C\xE6 na \x9C"
           "ciskanie",      // Windows-1250, Polish
           "T\xECleso 5",   // Windows-1250, Czech
           "Bas\xFDn\xE7",  // Windows-1254
           "W\xC3\xBCrfel, 20 \xB0"
           "C",  // UTF-8 with a stray byte
       }) {
    EXPECT_THAT(garbled_text_warning("seed = 1\nname = '" + name + "'\n", "a.toml").value_or(""),
                testing::StartsWith("a.toml:2: "))
        << name;
  }
}

TEST(GarbledText, WesternTextAndUnicodeStayQuiet) {
  for (const char* line :
       {"Würfel Größe Ø150, 20 °C ± 2", "Éprouvette n°3 « cœur » à l’été", "¿Hormigón año 1º? ¡Sí!",
        "Compressão, ações", "Prøve på blåbær", "Þórður æði", "Hääyö", "più così", "350 kg/m³, 30 N/mm², 63 µm, ¾”–1½”",
        "ƒ'c = 30", "Müller-Sørensen", "Куб 150", "试件", "Těleso č. 5", "£5 – 3‰ … ———"}) {
    EXPECT_FALSE(looks_garbled(line)) << line;
  }
  EXPECT_FALSE(garbled_text_warning("name = 'W\xFCrfel \xD8 150'", "a.toml"));
  EXPECT_FALSE(garbled_text_warning("# Êóá, typed as UTF-8", "a.toml"));
}

}  // namespace
}  // namespace ldpm
