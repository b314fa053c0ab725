// Removes salt-and-pepper noise from an image with 3x3 and 5x5 median filters.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <jitsort/jitsort.hpp>
#include <random>
#include <vector>

namespace {

constexpr int kWidth = 640;
constexpr int kHeight = 480;
using Image = std::vector<uint8_t>;

// Each pixel's neighbourhood becomes a row, and one call finds the medians of a whole line.
Image median_filter(const Image& image, int radius) {
  const int side = 2 * radius + 1;
  Image result(image.size());
  std::vector<uint8_t> windows;
  for (int y = 0; y < kHeight; ++y) {
    windows.clear();
    for (int x = 0; x < kWidth; ++x) {
      for (int i = 0; i < side * side; ++i) {
        const int row = std::clamp(y + i / side - radius, 0, kHeight - 1);
        const int column = std::clamp(x + i % side - radius, 0, kWidth - 1);
        windows.push_back(image[row * kWidth + column]);
      }
    }
    jitsort::median_rows(windows.data(), kWidth, side * side, &result[y * kWidth]);
  }
  return result;
}

void report(const char* name, const Image& image, const Image& original) {
  size_t spoilt = 0;
  for (size_t i = 0; i < image.size(); ++i) spoilt += std::abs(image[i] - original[i]) > 8 ? 1 : 0;
  std::printf("%s: %zu spoilt pixels\n", name, spoilt);
}

}  // namespace

int main() {
  Image gradient(kWidth * kHeight);
  for (int i = 0; i < kWidth * kHeight; ++i)
    gradient[i] = static_cast<uint8_t>(40 + (i % kWidth + i / kWidth) / 7);
  Image noisy = gradient;
  std::minstd_rand random;
  for (uint8_t& pixel : noisy) {
    if (random() % 5 == 0) pixel = random() % 2 == 0 ? 0 : 255;
  }
  report("noisy", noisy, gradient);
  report("3x3", median_filter(noisy, 1), gradient);
  report("5x5", median_filter(noisy, 2), gradient);
}
