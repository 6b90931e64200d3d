#include <pitfront/output/files/file.h>
#include <pitfront/output/tables/csv.h>
#include <pitfront/output/tables/regions.h>

namespace pitfront
{
  void write_regions(const std::filesystem::path &file, const std::vector<Region> &regions)
  {
    std::string points, corners, offsets, colours, grains, phases, kinds;
    const auto add = [](std::string &list, auto number)
    { list.append(table_number(static_cast<double>(number))) += ' '; };
    std::size_t count = 0;
    for (const Region &region : regions)
    {
      // Inclusions and voids lie a little above the grains, which they would otherwise flicker with.
      for (const Vec2 corner : region.polygon)
      {
        for (const double coordinate :
             {corner.x, corner.y, region.kind == Region::Kind::grain ? -0.02 : -0.01})
          add(points, coordinate);
        add(corners, count++);
      }
      add(offsets, count);
      for (const std::uint8_t part : region.colour)
        add(colours, part);
      add(grains, region.grain);
      add(phases, region.phase);
      add(kinds, static_cast<int>(region.kind));
    }

    const auto array =
        [](const std::string &type, const std::string &name, int components, const std::string &values)
    {
      return "<DataArray type=\"" + type + "\" Name=\"" + name + "\" NumberOfComponents=\"" +
             std::to_string(components) + "\" format=\"ascii\">" + values + "</DataArray>\n";
    };
    write_atomically(
        file, "<?xml version=\"1.0\"?>\n<VTKFile type=\"PolyData\" version=\"0.1\">\n<PolyData>\n"
              "<Piece NumberOfPoints=\"" +
                  std::to_string(count) + "\" NumberOfPolys=\"" + std::to_string(regions.size()) +
                  "\">\n<Points>\n" + array("Float64", "points", 3, points) + "</Points>\n<Polys>\n" +
                  array("Int64", "connectivity", 1, corners) + array("Int64", "offsets", 1, offsets) +
                  "</Polys>\n<CellData Scalars=\"colour\">\n" + array("UInt8", "colour", 3, colours) +
                  array("Int64", "grain", 1, grains) + array("Int32", "phase", 1, phases) +
                  array("Int32", "kind", 1, kinds) + "</CellData>\n</Piece>\n</PolyData>\n</VTKFile>\n");
  }
} // namespace pitfront
