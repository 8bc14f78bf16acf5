#pragma once

#include <optional>

#include "core/solvers/ageing/diffusion.h"
#include "core/solvers/model.h"

namespace ldpm {

// The temperature, humidity and maturity of each node, and what they do to its concrete. Cracks do not change them.
class ConcreteFields {
 public:
  // `model` must age, and outlive it.
  explicit ConcreteFields(const Model& model);

  // Moves on to this many days since the test began, which may be the present.
  AgeStep advance(double day);
  double day() const { return day_; }
  std::span<const NodeCast> casts() const { return casts_; }
  // Empty unless the channel is its own.
  std::span<const double> channel(GaugeChannel wanted) const;
  // The days on which a region is cast or an exposure starts or ends.
  std::vector<double> events() const;
  Summary figures() const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(day_, temperatures_, humidities_, maturities_, readings_, hottest_, widest_difference_, heat_, water_);
  }

 private:
  // Of the mean of a field, what has come from outside or from hydration.
  struct Account {
    double gained = 0;
    double turnover = 0;

    template <class Archive>
    void serialize(Archive& archive) {
      archive(gained, turnover);
    }
  };

  bool is_cast(std::size_t node, double day) const { return casts_[node].age + day >= 0; }
  Diffusion::Outside air(Series Climate::*quantity, double from, double to) const;
  void enter(const Diffusion::Outside& outside, std::span<const double> values, Account& account) const;
  void warm(double from, double to);
  void dry(double from, double to);
  double free_strain(std::size_t node) const;
  double mean_of(std::span<const double> values) const;
  void find_mean_climate();

  const AgeingSettings& settings_;
  const Loading& loading_;
  Diffusion diffusion_;
  std::vector<NodeCast> casts_;
  double volume_ = 0;
  bool warms_ = false;
  double air_humidity_ = 1;   // the mean over the exposed area and its time
  double notional_size_ = 0;  // mm; 0 if nothing dries

  double day_ = 0;
  std::vector<double> temperatures_;
  std::vector<double> humidities_;
  std::vector<double> maturities_;  // days at 20 °C
  std::array<double, 2> readings_{};
  double hottest_;
  double widest_difference_ = 0;
  Account heat_;
  Account water_;
};

}  // namespace ldpm
