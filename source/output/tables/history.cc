#include "history.h"

#include <pitfront/output/files/file_names.h>
#include <pitfront/output/tables/csv.h>

#include <algorithm>

namespace pitfront
{
  NumberTable::NumberTable(const std::filesystem::path &file)
  {
    CsvReader table(file);
    names = table.header();
    columns.resize(names.size());
    while (table.next())
      for (std::size_t column = 0; column < columns.size(); ++column)
        columns[column].push_back(table.number(column));
  }

  const std::vector<double> &NumberTable::operator[](const std::string &name) const
  {
    return columns.at(std::find(names.begin(), names.end(), name) - names.begin());
  }

  void for_each_front(const std::filesystem::path &folder, const std::vector<double> &times,
                      const std::string &field, const std::function<void(const FrontPieces &)> &visit)
  {
    CsvReader table(folder / file_names::front);
    const std::size_t x = table.column("x_um"), y = table.column("y_um"), pit = table.column("pit");
    const std::size_t of_field = field.empty() ? 0 : table.column(field);
    for (const double time : times)
    {
      FrontPieces pieces;
      std::string current_pit;
      while (table.next_with_key(time))
      {
        const double value = field.empty() ? 0 : table.number(of_field);
        const Vec3 point = {table.number(x), table.number(y), std::isfinite(value) ? value : 0};
        if (!pieces.empty())
          pieces.back().push_back(point);
        if (pieces.empty() || table.text(pit) != current_pit)
          pieces.push_back({point});
        current_pit = table.text(pit);
      }
      visit(pieces);
    }
  }

  std::vector<double> read_pit_column(const std::filesystem::path &folder, const char *name, double time)
  {
    CsvReader table(folder / file_names::pits);
    const std::size_t column = table.column(name);
    std::vector<double> values;
    while (table.next_with_key(time))
      values.push_back(table.number(column));
    return values;
  }
} // namespace pitfront
