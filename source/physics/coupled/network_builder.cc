#include <pitfront/physics/network.h>

#include <algorithm>

namespace pitfront
{
  Network::Builder::Builder(MPI_Comm comm_, std::vector<PetscInt> numbers_, std::size_t owned_)
      : comm(comm_), numbers(std::move(numbers_)), owned(owned_)
  {
    sums.fill(std::vector<double>(numbers.size(), 0.0));
    for (unsigned node = 0; node < numbers.size(); ++node)
      entries.push_back({node, node});
    conductances.resize(entries.size(), 0);
  }

  void Network::Builder::join(unsigned a, unsigned b, double conductance)
  {
    entries.insert(entries.end(), {{a, b}, {b, a}});
    conductances.insert(conductances.end(), 2, conductance);
  }

  void Network::Builder::link(const Blend &from, const Blend &to, double conductance)
  {
    // The difference across the link, as a sum over nodes.
    boost::container::static_vector<std::pair<unsigned, double>, 8> terms, rising, falling;
    for (const unsigned node : from)
      terms.emplace_back(node, -1 / double(from.size()));
    for (const unsigned node : to)
    {
      const auto known =
          std::find_if(terms.begin(), terms.end(), [&](auto &one) { return one.first == node; });
      (known != terms.end() ? *known : terms.emplace_back(node, 0)).second += 1 / double(to.size());
    }
    for (const auto &term : terms)
      if (term.second != 0)
        (term.second > 0 ? rising : falling).push_back(term);

    // Between two places that hang, the square of that sum would couple the nodes of one side with the wrong
    // sign. Parallel links are as exact for a linear field.
    if (const auto count = double(rising.size()); rising.size() == falling.size())
      for (std::size_t n = 0; n < rising.size(); ++n)
        join(rising[n].first, falling[n].first, conductance * count * rising[n].second * rising[n].second);
    else
      for (std::size_t a = 0; a < terms.size(); ++a)
        for (std::size_t b = 0; b < a; ++b)
          join(terms[a].first, terms[b].first, -conductance * terms[a].second * terms[b].second);
  }

  void Network::Builder::add_volume(const Blend &at, double volume)
  {
    for (const unsigned node : at)
      sums[0][node] += volume / double(at.size());
  }

  void Network::Builder::add_top(const Blend &at, double area)
  {
    for (const unsigned node : at)
      sums[1][node] += area / double(at.size());
  }

  void Network::Builder::place(unsigned node, Vec3 position, bool is_below)
  {
    for (std::size_t axis = 0; axis < 3; ++axis)
      sums[2 + axis][node] += position[axis];
    sums[5][node] += 1;
    sums[6][node] += is_below ? 0 : 1;
  }

  void Network::Builder::add_point(std::size_t key, const std::vector<Blend> &corners,
                                   const std::vector<double> &weights)
  {
    const auto [known, is_new] = patch_of_key.try_emplace(key, unsigned(patches.size()));
    std::vector<unsigned> &patch = is_new ? patches.emplace_back() : patches[known->second];
    const std::size_t first = contact_weights.size();
    contacts.emplace_back(known->second, first);
    contact_weights.resize(first + patch.size(), 0);
    for (std::size_t c = 0; c < corners.size(); ++c)
      for (const unsigned node : corners[c])
      {
        const auto at = std::size_t(std::find(patch.begin(), patch.end(), node) - patch.begin());
        if (at == patch.size())
        {
          for (const unsigned other : patch)
            join(node, other, 0);
          patch.push_back(node);
          contact_weights.push_back(0);
        }
        contact_weights[first + at] += weights[c] / double(corners[c].size());
      }
  }
} // namespace pitfront
