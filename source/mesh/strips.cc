#include <pitfront/mesh/corners.h>
#include <pitfront/mesh/strips.h>
#include <pitfront/parallel/mpi.h>

#include <numeric>

namespace pitfront
{
  namespace
  {
    /// A strip holds about this many edges of the chain.
    constexpr std::size_t strip_edges = 100;

    /// The vertices of the chain from which a cut may go straight up, with its two ends.
    std::vector<std::size_t> choose_cuts(const std::vector<Vec2> &chain, const Box &box,
                                         const SizeField &size)
    {
      const std::size_t n = chain.size();
      std::vector<double> least_from(n + 1, box.right);
      for (std::size_t j = n; j-- > 0;)
        least_from[j] = std::min(least_from[j + 1], chain[j].x);

      std::vector<std::size_t> cuts = {0};
      double greatest_before = box.left;
      for (std::size_t j = 1; j + (box.is_film ? 1 : strip_edges / 2) < n; ++j)
      {
        greatest_before = std::max(greatest_before, chain[j - 1].x);
        const Vec2 p = chain[j];

        // A flat cell is skewed unless its top lies straight above its bottom, so it is a strip of its own.
        const bool is_flat =
            box.is_film && p.y > 0 && std::min(p.x - chain[j - 1].x, chain[j + 1].x - p.x) > 2 * box.height;
        if (!is_flat && (j < cuts.back() + strip_edges || j + strip_edges / 2 >= n))
          continue;
        const bool clear = p.x - greatest_before > 0.8 * distance(chain[j - 1], p) &&
                           least_from[j + 1] - p.x > 0.8 * distance(p, chain[j + 1]);
        if (clear &&
            (is_flat || std::min(p.x - chain[cuts.back()].x, box.right - p.x) > 2 * size({p.x, box.height})))
          cuts.push_back(j);
      }
      cuts.push_back(n - 1);
      return cuts;
    }

    /// Adds the vertices inside a straight line, and returns them in order. `parity` asks for an even or odd
    /// number of edges.
    std::vector<unsigned> divide(std::vector<Vec2> &vertices, Vec2 from, Vec2 to, const SizeField &size,
                                 std::optional<std::size_t> parity = {})
    {
      const double length = distance(from, to);
      const Demand demand(length, [&](double arc) { return size(lerp(from, to, arc / length)); });
      const double wanted = demand.count.value.back();
      auto edges = static_cast<std::size_t>(std::max(1.0, std::round(wanted)));
      if (parity && edges % 2 != *parity % 2)
        edges = edges > 1 && wanted < static_cast<double>(edges) ? edges - 1 : edges + 1;

      std::vector<unsigned> inner;
      for (std::size_t k = 1; k < edges; ++k)
      {
        inner.push_back(static_cast<unsigned>(vertices.size()));
        vertices.push_back(lerp(
            from, to, demand.arc(wanted * static_cast<double>(k) / static_cast<double>(edges)) / length));
      }
      return inner;
    }

    /// The anticlockwise outline of each strip. Adds their vertices to those of the chain.
    std::vector<std::vector<unsigned>> outline_strips(std::vector<Vec2> &vertices, const Box &box,
                                                      const SizeField &size)
    {
      const std::vector<std::size_t> cuts = choose_cuts(vertices, box, size);
      std::vector<std::vector<unsigned>> uprights;
      for (const std::size_t foot : cuts)
      {
        const Vec2 top{vertices[foot].x, box.height};
        uprights.push_back(divide(vertices, vertices[foot], top, size));
        uprights.back().push_back(static_cast<unsigned>(vertices.size()));
        vertices.push_back(top);
      }

      std::vector<std::vector<unsigned>> outlines(cuts.size() - 1);
      for (std::size_t s = 0; s < outlines.size(); ++s)
      {
        std::vector<unsigned> &outline = outlines[s];
        const std::vector<unsigned> &left = uprights[s];
        const std::vector<unsigned> &right = uprights[s + 1];
        for (std::size_t j = cuts[s]; j <= cuts[s + 1]; ++j)
          outline.push_back(static_cast<unsigned>(j));
        outline.insert(outline.end(), right.begin(), right.end());
        const std::vector<unsigned> top = divide(vertices, vertices[right.back()], vertices[left.back()],
                                                 size, outline.size() + left.size() + 1);
        outline.insert(outline.end(), top.begin(), top.end());
        outline.insert(outline.end(), left.rbegin(), left.rend());
      }
      return outlines;
    }
  } // namespace

  std::optional<Patch> fill_box(const std::vector<Vec2> &chain, const Box &box, const SizeField &size,
                                MPI_Comm comm)
  {
    Patch all{chain, {}};
    const std::vector<std::vector<unsigned>> outlines = outline_strips(all.vertices, box, size);
    const auto shared = static_cast<unsigned>(all.vertices.size());

    // This rank numbers its inner vertices after the shared ones, as if it were the first.
    Patch mine;
    bool failed = false;
    const mpi::Share share(outlines.size(), comm);
    for (std::size_t s = share.begin; s < share.end && !failed; ++s)
    {
      const std::vector<unsigned> &outline = outlines[s];
      std::vector<Vec2> polygon;
      for (const unsigned v : outline)
        polygon.push_back(all.vertices[v]);
      const std::optional<Patch> patch = fill_polygon(polygon, size);
      failed = !patch;
      if (failed)
        break;
      const auto offset = static_cast<unsigned>(shared + mine.vertices.size() - outline.size());
      for (Patch::Element element : patch->elements)
      {
        for (unsigned &v : element)
          v = v < outline.size() ? outline[v] : v + offset;
        mine.elements.push_back(element);
      }
      mine.vertices.insert(mine.vertices.end(), patch->vertices.begin() + static_cast<long>(outline.size()),
                           patch->vertices.end());
    }
    if (mpi::any(failed, comm))
      return std::nullopt;

    const std::vector<std::size_t> counts = mpi::all_gather(std::vector{mine.vertices.size()}, comm);
    const auto before =
        static_cast<unsigned>(std::accumulate(counts.begin(), counts.begin() + mpi::rank(comm), 0UL));
    for (Patch::Element &element : mine.elements)
      for (unsigned &v : element)
        v += v < shared ? 0 : before;
    const std::vector<Vec2> inner = mpi::all_gather(mine.vertices, comm);
    all.vertices.insert(all.vertices.end(), inner.begin(), inner.end());
    all.elements = mpi::all_gather(mine.elements, comm);
    return all;
  }
} // namespace pitfront
