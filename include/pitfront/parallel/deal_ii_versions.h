#pragma once

#include <deal.II/base/data_out_base.h>
#include <deal.II/lac/affine_constraints.h>

/// The only place that knows how deal.II has changed since version 9.4.
namespace pitfront
{
  inline void reinit_constraints(dealii::AffineConstraints<double> &constraints,
                                 [[maybe_unused]] const dealii::IndexSet &owned,
                                 const dealii::IndexSet &relevant)
  {
#if DEAL_II_VERSION_GTE(9, 6, 0)
    constraints.reinit(owned, relevant);
#else
    constraints.reinit(relevant);
#endif
  }

#if DEAL_II_VERSION_GTE(9, 5, 0)
  inline constexpr auto fastest_compression = dealii::DataOutBase::CompressionLevel::best_speed;
#else
  inline constexpr auto fastest_compression = dealii::DataOutBase::VtkFlags::best_speed;
#endif
} // namespace pitfront
