#include "app/graphics/png.hpp"

#include <png.h>

#include "support/error.hpp"
#include "support/files.hpp"

namespace tone65 {

Bytes encodePng(const Picture& picture) {
  Bytes rgb;
  rgb.reserve(picture.pixels.size() * 3);
  for (Colour pixel : picture.pixels) {
    for (int shift : {16, 8, 0}) rgb.push_back(lowByte(pixel >> shift));
  }

  png_image image{.version = PNG_IMAGE_VERSION,
                  .width = static_cast<png_uint_32>(picture.width),
                  .height = static_cast<png_uint_32>(picture.height),
                  .format = PNG_FORMAT_RGB};
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  Bytes png(size);
  if (!png_image_write_to_memory(&image, png.data(), &size, 0, rgb.data(), 0, nullptr)) {
    throw Error(std::string("cannot make a PNG picture: ") + image.message);
  }
  png.resize(size);
  return png;
}

void writePng(const std::string& path, const Picture& picture) {
  writeFile(path, encodePng(picture));
}

Bytes withPngComment(Bytes png, const std::string& comment) {
  constexpr std::ptrdiff_t kEndOfHeader = 33;
  constexpr std::size_t kTypeSize = 4;
  const std::string body = std::string("tEXtComment") + '\0' + comment;
  Bytes chunk;
  appendBigEndian(chunk, body.size() - kTypeSize, 4);
  chunk.insert(chunk.end(), body.begin(), body.end());
  appendBigEndian(chunk, crc32(asBytes(body)), 4);
  png.insert(png.begin() + kEndOfHeader, chunk.begin(), chunk.end());
  return png;
}

Picture readPng(const std::string& path) {
  constexpr png_uint_32 kLongestSide = 8192;
  Bytes png = readFile(path);
  png_image image{.version = PNG_IMAGE_VERSION};
  auto damaged = [&] {
    return Error({path}, std::string("cannot read it as PNG: ") + image.message);
  };
  if (!png_image_begin_read_from_memory(&image, png.data(), png.size())) throw damaged();
  if (image.width > kLongestSide || image.height > kLongestSide) {
    png_image_free(&image);
    throw Error({path}, "a side of the picture is over the limit of 8192 pixels");
  }

  image.format = PNG_FORMAT_RGB;
  Bytes rgb(PNG_IMAGE_SIZE(image));
  if (!png_image_finish_read(&image, nullptr, rgb.data(), 0, nullptr)) throw damaged();
  Picture picture = Picture::filled(image.width, image.height);
  for (std::size_t at = 0; at < picture.pixels.size(); ++at) {
    picture.pixels[at] = rgb[3 * at] << 16 | rgb[3 * at + 1] << 8 | rgb[3 * at + 2];
  }
  return picture;
}

}  // namespace tone65
