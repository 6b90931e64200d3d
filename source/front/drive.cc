#include <pitfront/front/drive.h>

namespace pitfront
{
  std::vector<double> Drive::field(Profile WallFields::*which, const Front &front, double time) const
  {
    std::vector<double> values(front.size(), 0.0);
    double factor = 1;
    for (const WallFields *term : {&value, &rate, &bend})
    {
      const Profile &profile = term->*which;
      std::size_t cursor = 0;
      if (!profile.at.empty() && factor != 0)
        for (std::size_t i = 0; i < front.size(); ++i)
          values[i] += factor * profile(front[i].label, cursor);
      factor *= time - start;
    }
    return values;
  }

  WallFields Drive::fields(const Front &front, double time, double first_arc) const
  {
    WallFields result;
    std::vector<double> arcs = arc_lengths(front);
    for (double &arc : arcs)
      arc += first_arc;
    for (const auto which : wall_fields)
      if (!(value.*which).at.empty())
        result.*which = {arcs, field(which, front, time)};
    return result;
  }

  std::vector<Condition> Drive::conditions(const Front &front, double time) const
  {
    const double tau = time - start;
    const double applied =
        applied_potential(time) + value.offset(0.0) + tau * (rate.offset(0.0) + tau * bend.offset(0.0));
    const std::vector<double> phi = field(&WallFields::potential, front, time);
    std::vector<Condition> result(front.size());
    for (std::size_t i = 0; i < front.size(); ++i)
      result[i].electrode_potential = applied - phi[i];
    if (!value.speed_limit.at.empty())
    {
      const std::vector<double> limit = field(&WallFields::speed_limit, front, time);
      for (std::size_t i = 0; i < front.size(); ++i)
        result[i].speed_limit = std::max(0.0, limit[i]);
    }
    return result;
  }

  Drive drive_for(const Front &markers, const Drives &drives)
  {
    const auto [least, greatest] = std::minmax_element(
        markers.begin(), markers.end(), [](const Marker &a, const Marker &b) { return a.label < b.label; });
    return markers.empty() ? drives(0, 0) : drives(least->label, greatest->label);
  }

  std::vector<Condition> conditions_on(const Front &front, const WallFields &fields, double applied_potential)
  {
    return Drive{[&](double) { return applied_potential; }, 0, fields}.conditions(labelled(front), 0);
  }

  Front labelled(Front front, double start)
  {
    const std::vector<double> arcs = arc_lengths(front);
    for (std::size_t i = 0; i < arcs.size(); ++i)
      front[i].label = start + arcs[i];
    return front;
  }
} // namespace pitfront
