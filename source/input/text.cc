#include <pitfront/base/errors.h>
#include <pitfront/input/text.h>
#include <pitfront/input/words.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

namespace pitfront
{
  namespace
  {
    namespace fs = std::filesystem;

    std::string similar_file(const fs::path &file)
    {
      constexpr std::size_t most_compared = 2000;
      std::vector<std::string> names;
      std::error_code error;
      for (fs::directory_iterator entry(file.has_parent_path() ? file.parent_path() : ".", error), end;
           !error && entry != end && names.size() < most_compared; entry.increment(error))
        if (entry->path().filename() != file.filename() && entry->is_regular_file(error))
          names.push_back(entry->path().filename().string());
      std::sort(names.begin(), names.end());
      return closest_name(file.filename().string(), names);
    }

    std::string read_bytes(const fs::path &file, std::size_t max_bytes)
    {
      std::error_code error;
      const fs::file_status status = fs::status(file, error);
      if (status.type() == fs::file_type::not_found)
        throw InputError("there is no such file" + did_you_mean(similar_file(file)));
      if (error)
        throw InputError("cannot be read: " + error.message());
      if (fs::is_directory(status))
        throw InputError("this is a directory, not a file");
      // Every rank reads the input, and a pipe would serve only one of them.
      if (!fs::is_regular_file(status))
        throw InputError("this is a pipe, socket or device, not a regular file");

      const std::uintmax_t size = fs::file_size(file, error);
      if (error)
        throw InputError("cannot be read: " + error.message());
      if (size > max_bytes)
        throw InputError("the file has " + std::to_string(size) + " bytes, and the limit for its kind is " +
                         std::to_string(max_bytes));

      const std::unique_ptr<std::FILE, void (*)(std::FILE *)> stream(std::fopen(file.c_str(), "rb"),
                                                                     [](std::FILE *f) { std::fclose(f); });
      std::string bytes(size, '\0');
      if (stream)
        bytes.resize(std::fread(bytes.data(), 1, bytes.size(), stream.get()));
      if (!stream || std::ferror(stream.get()))
        throw InputError(std::string("cannot be read: ") + std::strerror(errno));
      return bytes;
    }
  } // namespace

  std::string read_text(const fs::path &file, std::size_t max_bytes)
  {
    try
    {
      return decode_text(read_bytes(file, max_bytes));
    }
    catch (const InputError &error)
    {
      throw InputError(file.string() + ": " + error.what());
    }
  }

  bool Lines::next()
  {
    if (rest.empty())
      return false;
    current = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(current.size() + 1, rest.size()));
    ++count;
    return true;
  }
} // namespace pitfront
