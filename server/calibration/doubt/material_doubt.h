#pragma once

#include <Eigen/Core>
#include <span>
#include <string>
#include <vector>

#include "ldpm/v1/job.pb.h"
#include "ldpm/v1/prediction.pb.h"

namespace ldpm {

// How well a job's material is known. docs/predictions.md has the figures and their sources.
class MaterialDoubt {
 public:
  // `given` has the keys of its material file. The `drawn` keys are the user's to vary. It adds its inputs, assumptions
  // and notices to the design. Throws InputError.
  MaterialDoubt(const v1::JobSpec& given, const v1::JobSpec& resolved, const std::vector<std::string>& drawn,
                v1::PredictionDesign& design);

  std::size_t size() const { return keys_.size(); }

  // Gives the job the material at these scores, and returns the keys' values.
  std::vector<double> draw(std::span<const double> scores, const v1::JobSpec& resolved, v1::JobSpec& given) const;

 private:
  struct Key {
    std::string name;
    double variation;                  // of its logarithm; 0 if it is drawn by `deviation`
    double deviation = 0;              // for a key that may be 0
    double (*code)(double) = nullptr;  // the Model Code's mean for a compressive strength, which it then follows
  };

  void take_covariance(const v1::JobSpec& given, const v1::JobSpec& resolved);
  void take_code_scatter(const v1::JobSpec& given, const v1::Datasheet& sheet);
  void assume_scatter(const v1::JobSpec& resolved);
  bool add(const Key& key, const std::string& test);

  const std::vector<std::string>& drawn_;
  v1::PredictionDesign& design_;
  std::vector<Key> keys_;
  Eigen::MatrixXd mixing_;  // turns independent scores into correlated ones
};

}  // namespace ldpm
