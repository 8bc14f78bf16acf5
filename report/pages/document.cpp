#include "report/pages/document.h"

#include "report/pages/crack_picture.h"
#include "report/pages/reports.h"

namespace ldpm {

std::string write_document(const v1::DocumentOrder& order, const std::filesystem::path& uploads) {
  if (order.has_fit()) return fit_page(order);
  const ResultSet results(order, uploads);
  const v1::DocumentRequest& request = order.request();
  if (request.format() == v1::DocumentRequest::FORMAT_UNSPECIFIED)
    return order.has_study() ? study_page(order, results) : job_page(order, results);
  const std::string snapshot = request.snapshot().empty() ? "end" : request.snapshot();
  return crack_picture(results.snapshot(snapshot), results.snapshot_title(snapshot), request.face(),
                       request.format() == v1::DocumentRequest::CRACKS_SVG ? PictureFormat::kSvg : PictureFormat::kPng);
}

}  // namespace ldpm
