// These are the names of version 0.1.0. Only the installed package has them.
#if __has_include(<pitfront/input/table.h>)
#include <pitfront/input/table.h>
#include <pitfront/output/csv.h>

#include <iostream>

int main()
{
  const pitfront::Table table =
      pitfront::parse_table("x (mm)\n2\n", "text", {{{"x"}, pitfront::quantities::length, {}}});
  std::cout << pitfront::table_number(table.columns[0][0]) << " um\n";
}
#endif
