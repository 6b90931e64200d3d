#include <pitfront/simulation/geometry.h>

namespace pitfront
{
  void add_totals(Record &record, const Findings &findings, const Model &model)
  {
    double cathodic = findings.cathodic_current;
    for (const Total &total : model.fields.totals)
      cathodic += total.is_cathodic ? findings.totals.at(total.column) : 0;
    const double factor =
        model.medium.control.is_free() && cathodic > 0 ? record.measures.current / cathodic : 1;
    record.cathodic_current = factor * findings.cathodic_current;
    for (const Total &total : model.fields.totals)
      if (const auto found = findings.totals.find(total.column); found != findings.totals.end())
        record.totals[total.column] = (total.is_cathodic ? factor : 1) * found->second;
  }
} // namespace pitfront
