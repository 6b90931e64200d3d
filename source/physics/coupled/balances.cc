#include "balances.h"

#include <pitfront/parallel/mpi.h>

namespace pitfront
{
  namespace
  {
    /// In m^2/s.
    constexpr double usual_diffusivity = 1e-9;

    /// Bernoulli's function x / (e^x - 1), and its slope.
    std::pair<double, double> bernoulli(double x)
    {
      if (std::abs(x) < 0.1)
        return {1 - x / 2 + x * x / 12 * (1 - x * x / 60), -0.5 + x / 6 * (1 - x * x / 30)};
      const double value = x / std::expm1(x);
      return {value, value / x * (1 - value - x)};
    }

    /**
     * A negative conductance carries a species uphill. This part of it is let through: all, to the second
     * order, where the concentration is smooth, and never more than the poorer node can give.
     */
    struct Limiter
    {
      Limiter() = default;
      Limiter(double here, double there) : part(0)
      {
        if (const double sum = here + there; here > 0 && there > 0 && sum > 1e-100)
        {
          const double a = here / sum, b = there / sum;
          std::tie(part, by_here, by_there) =
              std::tuple(4 * a * b, 4 * b * (b - a) / sum, 4 * a * (a - b) / sum);
        }
      }

      double part = 1;
      double by_here = 0, by_there = 0;
    };
  } // namespace

  void Composition::update(const Mixture &mixture)
  {
    const std::size_t width = mixture.size(), count = mixture.species.size(), nodes = unknowns.size() / width;
    concentrations.resize(nodes * count);
    derivatives.resize(nodes * count * width);
    mobilities.resize(nodes);
    std::vector<double> shifted(width);
    for (std::size_t n = 0; n < nodes; ++n)
    {
      const double *x = &unknowns[n * width];
      mixture.speciate(x, &concentrations[n * count], &derivatives[n * count * width]);
      const double mobility = mixture.mobility(x);
      const auto slope_by = [&](std::size_t unknown)
      {
        constexpr double step = 1e-5;
        std::copy_n(x, width, shifted.begin());
        shifted[unknown] += step;
        return (mixture.mobility(shifted.data()) - mobility) / step;
      };
      mobilities[n] = {mobility, 0, 0};
      if (mobility != 1)
        mobilities[n] = {mobility, slope_by(mixture.cation), slope_by(mixture.metals[0].unknown)};
    }
  }

  /// One row of blocks. The first is that of the node itself, and one follows for each link.
  struct Balances::Work
  {
    double &entry(std::size_t balance, std::size_t block, std::size_t unknown)
    {
      return entries[(balance * blocks + block) * width + unknown];
    }

    /// Adds a factor times the derivatives of one species, to all balances that it counts in.
    void add_species(const Mixture::Species &species, std::size_t block, double factor,
                     const double *derivatives)
    {
      for (const auto &[balance, count] : species.counts)
        for (std::size_t k = 0; k < width; ++k)
          entry(balance, block, k) += count * factor * derivatives[k];
    }

    std::size_t width;
    bool wants_jacobian;
    double stretch;
    double *residual = nullptr;
    std::size_t blocks = 0;
    std::vector<double> entries = {};
    std::vector<PetscInt> columns = {};

    /// For each species: what multiplies its concentration at the node itself.
    std::vector<double> own = {};
  };

  Balances::Balances(const Network &network_, const Mixture &mixture_, const Medium &medium_)
      : network(network_), mixture(mixture_), medium(medium_),
        held_on_top(mixture.size(), !medium.domain.is_under_air())
  {
    held_on_top[Mixture::psi] = !medium.control.is_free();
    if (mixture.oxygen != Mixture::none)
      held_on_top[mixture.oxygen] = true;
    double sum = 0;
    for (const Network::Link &link : network.links)
      sum += std::abs(link.conductance);
    const std::vector<double> sums = mpi::sum_each({sum, double(network.links.size())}, network.comm);
    scale = sums[1] / (sums[0] * usual_diffusivity);
  }

  double Balances::stretch() const
  {
    const double thickness = mixture.ambient().thickness;
    return std::isnan(thickness) ? 1 : thickness / medium.domain.height;
  }

  void Balances::add_link(const Composition &state, unsigned node, const Network::Link &link,
                          Work &work) const
  {
    const std::size_t width = work.width, count = mixture.species.size(), block = work.columns.size();
    work.columns.push_back(network.nodes[link.to].number);
    const double *here = &state.concentrations[node * count], *there = &state.concentrations[link.to * count];
    const double rise =
        state.unknowns[link.to * width + Mixture::psi] - state.unknowns[node * width + Mixture::psi];
    const double mobility = (state.mobilities[node][0] + state.mobilities[link.to][0]) / 2;

    // Ions move along a film, and oxygen across it.
    const double stretch =
        network.nodes[node].is_in_film() && network.nodes[link.to].is_in_film() ? work.stretch : 1;
    for (std::size_t s = 0; s < count; ++s)
    {
      const Mixture::Species &species = mixture.species[s];
      const bool is_oxygen = s == mixture.dissolved_oxygen;
      const double conductance =
          scale * link.conductance * species.diffusivity * (is_oxygen ? 1 / stretch : mobility * stretch);
      const Limiter limiter =
          link.conductance < 0 && !species.name.empty() ? Limiter(here[s], there[s]) : Limiter();
      const double drift = species.charge * rise;
      const auto [weight, slope] = bernoulli(drift);
      const double whole = conductance * (weight * (here[s] - there[s]) - drift * there[s]),
                   flux = limiter.part * whole;
      for (const auto &[balance, times] : species.counts)
        work.residual[balance] += times * flux;
      if (!work.wants_jacobian)
        continue;

      const double passing = limiter.part * conductance;
      work.own[s] += passing * weight + limiter.by_here * whole;
      work.add_species(species, block, limiter.by_there * whole - passing * (weight + drift),
                       &state.derivatives[(link.to * count + s) * width]);
      const double by_rise = passing * species.charge * (slope * (here[s] - there[s]) - there[s]);
      for (const auto &[balance, times] : species.counts)
      {
        work.entry(balance, block, Mixture::psi) += times * by_rise;
        work.entry(balance, 0, Mixture::psi) -= times * by_rise;
        if (mobility == 1 || is_oxygen)
          continue;
        for (const auto &[end, at] : {std::pair(node, std::size_t(0)), std::pair(link.to, block)})
        {
          const double part = times * flux / (2 * mobility);
          work.entry(balance, at, mixture.cation) += part * state.mobilities[end][1];
          for (const Mixture::Metal &metal : mixture.metals)
            work.entry(balance, at, metal.unknown) += part * state.mobilities[end][2];
        }
      }
    }
  }

  void Balances::add_row(const Composition &state, const Storage &storage, const Network::Row &row,
                         Work &work) const
  {
    const std::size_t width = work.width, count = mixture.species.size(), node = row.node;
    work.blocks = 1 + row.end - row.first;
    work.entries.assign(work.wants_jacobian ? width * work.blocks * width : 0, 0);
    work.columns.assign(1, network.nodes[node].number);
    work.own.assign(count, 0);
    for (std::size_t l = row.first; l < row.end; ++l)
      add_link(state, row.node, network.links[l], work);

    // No node stores charge.
    const double capacity = scale * storage.rate * volume(row.node);
    for (std::size_t k = 1; k < width && storage.rate > 0; ++k)
      work.residual[k] -= scale * storage.rate * storage.before[node * width + k];
    for (std::size_t s = 0; s < count; ++s)
      for (const auto &[balance, times] : mixture.species[s].counts)
      {
        const double stored = balance == Mixture::psi ? 0 : capacity;
        work.residual[balance] += times * stored * state.concentrations[node * count + s];
        for (std::size_t k = 0; k < width && work.wants_jacobian; ++k)
          work.entry(balance, 0, k) +=
              times * (work.own[s] + stored) * state.derivatives[(node * count + s) * width + k];
      }
    if (pins_the_level && work.wants_jacobian && network.nodes[node].top > 0)
      work.entry(Mixture::psi, 0, Mixture::psi) *= 1 + 1e-6;

    for (std::size_t k = 0; k < width && work.wants_jacobian; ++k)
      if (is_held(row.node, k))
      {
        std::fill_n(&work.entry(k, 0, 0), work.blocks * width, 0.0);
        work.entry(k, 0, k) = 1;
      }
  }

  void Balances::add(const Composition &state, const Storage &storage, std::vector<double> &residual,
                     Mat jacobian) const
  {
    Work work{mixture.size(), jacobian != nullptr, stretch()};
    for (const Network::Row &row : network.rows)
    {
      work.residual = &residual[row.node * work.width];
      add_row(state, storage, row, work);
      if (jacobian != nullptr)
        petsc::check(MatSetValuesBlocked(jacobian, 1, work.columns.data(), PetscInt(work.blocks),
                                         work.columns.data(), work.entries.data(), ADD_VALUES));
    }
  }
} // namespace pitfront
