#include "report/files/prediction_files.h"

#include <nlohmann/json.hpp>

#include "common/svg_plot.h"
#include "common/version.h"

namespace ldpm {

std::string prediction_json(const v1::StudyReport& report) {
  using Json = nlohmann::ordered_json;
  const v1::Prediction& prediction = report.prediction();
  const v1::Prediction::Band& band = prediction.band();
  Json json = {{"format_version", 1},
               {"version", version()},
               {"name", report.study().name()},
               {"runs", prediction.runs()},
               {"figures", Json::object()},
               {"advice", prediction.advice()},
               {"tested_kind", prediction.tested_kind()},
               {"validated", prediction.is_validated()},
               {"warnings", Json::array()},
               {"notices", Json::array()},
               {"assumptions", prediction.assumptions()},
               {"band",
                {{"displacement_mm", band.displacement_mm()},
                 {"mean_N", band.mean()},
                 {"low_N", band.low()},
                 {"high_N", band.high()}}}};
  for (const v1::Prediction::Figure& figure : prediction.figures()) {
    Json& entry = json["figures"][figure.key()] = {{"mean", figure.mean()},
                                                   {"deviation", figure.deviation()},
                                                   {"low", figure.low()},
                                                   {"high", figure.high()},
                                                   {"characteristic", figure.characteristic()},
                                                   {"computed", figure.computed()},
                                                   {"has_model_error", figure.has_model_error()},
                                                   {"sources", Json::array()}};
    for (const v1::Prediction::Source& source : figure.sources())
      entry["sources"].push_back({{"name", source.name()}, {"share", source.share()}, {"test", source.test()}});
  }
  for (const v1::Notice& notice : prediction.notices()) {
    json["warnings"].push_back(notice.text());
    json["notices"].push_back({{"code", notice.code()}, {"key", notice.key()}, {"text", notice.text()}});
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string prediction_plot(const v1::StudyReport& report) {
  constexpr double kKilonewtons = 1e-3;
  const v1::Prediction::Band& band = report.prediction().band();
  if (band.mean().empty()) return "";
  Panel::Line area{Panel::Style::kArea, "95% interval"};
  Panel::Line mean{Panel::Style::kResult, "mean, as far as all runs went"};
  for (int i = 0; i < band.mean_size(); ++i) {
    mean.x.push_back(band.displacement_mm(i));
    mean.y.push_back(kKilonewtons * band.mean(i));
    area.y.push_back(kKilonewtons * band.low(i));
  }
  area.x = mean.x;
  area.x.insert(area.x.end(), mean.x.rbegin(), mean.x.rend());
  for (int i = band.mean_size(); i-- > 0;) area.y.push_back(kKilonewtons * band.high(i));
  return to_svg(std::vector{Panel{report.study().name(), "Displacement (mm)", "Load (kN)", {area, mean}}});
}

std::string source_label(const v1::Prediction::Source& source) {
  if (source.name() == "model") return "The model's own error";
  return source.name() == "seeds" ? "The scatter between specimens" : source.name();
}

}  // namespace ldpm
