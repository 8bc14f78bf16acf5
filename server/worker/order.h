#pragma once

#include <stdexcept>

#include "common/files.h"
#include "common/job_folder.h"
#include "ldpm/v1/folder.pb.h"

namespace ldpm {

template <class Question>
Question read_question(const JobFolder& folder) {
  Question question;
  if (!question.ParseFromString(read_file(folder.order())))
    throw std::runtime_error(folder.order().string() + " is damaged");
  return question;
}

inline v1::WorkOrder read_order(const JobFolder& folder) {
  auto order = read_question<v1::WorkOrder>(folder);
  if (order.format_version() > JobFolder::kFormatVersion) {
    throw std::runtime_error("the job folder was written by a newer version of ldpm; upgrade ldpm-worker");
  }
  return order;
}

}  // namespace ldpm
