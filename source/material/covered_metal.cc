#include "models.h"

namespace pitfront
{
  namespace
  {
    class CoveredMetal final : public Microstructure
    {
    public:
      CoveredMetal(std::shared_ptr<const Microstructure> metal_, double thickness, Phase phase)
          : metal(std::move(metal_)), underside(-thickness)
      {
        phase.rate_factor = 0;
        phase.number = 0;
        phase.peak.reset();
        cover.phase = std::make_shared<Phase>(phase);
      }

      const Grain &grain_at(Vec2 point) const override
      {
        return point.y > underside ? cover : metal->grain_at(point);
      }

      const Grain &grain_in_space(Vec3 point) const override
      {
        return point.y > underside ? cover : metal->grain_in_space(point);
      }

      GrainBoundary boundary_between(Vec2 a, Vec2 b) const override
      {
        if (std::max(a.y, b.y) <= underside)
          return metal->boundary_between(a, b);
        const Vec2 crossing = {a.x + (b.x - a.x) * (underside - a.y) / (b.y - a.y), underside};
        if (a.y <= underside && &metal->grain_at(a) != &metal->grain_at(crossing))
          return metal->boundary_between(a, crossing);
        return {crossing, {1, 0}};
      }

      // A level set begins under the cover, and never meets it.
      GrainSides sides_near(Vec3 point, double reach) const override
      {
        return metal->sides_near(point, reach);
      }
      bool is_plain_within(Vec3 point, double reach) const override
      {
        return metal->is_plain_within(point, reach);
      }

      const std::vector<Polygon> &voids() const override { return metal->voids(); }
      const std::vector<Solid> &voids_in_space() const override { return metal->voids_in_space(); }
      bool covers(Vec2 point) const override { return metal->covers(point); }
      bool covers_in_space(Vec3 point) const override { return metal->covers_in_space(point); }
      double feature_size() const override { return metal->feature_size(); }

      std::vector<Region> regions(Vec2 low, Vec2 high) const override
      {
        std::vector<Region> result = metal->regions(low, high);
        std::size_t inclusions = 0;
        for (const Region &region : result)
          inclusions = std::max(inclusions, region.kind == Region::Kind::inclusion ? region.grain : 0);
        result.push_back({{{low.x, underside}, {high.x, underside}, {high.x, 0}, {low.x, 0}},
                          {40, 40, 40},
                          inclusions + 1,
                          0,
                          Region::Kind::inclusion});
        return result;
      }

    private:
      std::shared_ptr<const Microstructure> metal;
      double underside;
      Grain cover;
    };
  } // namespace

  std::shared_ptr<const Microstructure> with_cover(std::shared_ptr<const Microstructure> metal,
                                                   double thickness, const Phase &homogeneous)
  {
    return std::make_shared<CoveredMetal>(std::move(metal), thickness, homogeneous);
  }
} // namespace pitfront
