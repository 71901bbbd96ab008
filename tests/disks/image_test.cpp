#include "disks/image.hpp"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "disks/formats.hpp"
#include "disks/image_codecs.hpp"
#include "disks/survey.hpp"
#include "support/files.hpp"
#include "support/random.hpp"
#include "tests/harness/expect.hpp"
#include "tests/harness/sandbox.hpp"

namespace tone65::test {
namespace {

Bytes imd(const Bytes& tracks, std::string_view heading = "IMD 1.18: 01/02/2003 04:05:06\r\n") {
  Bytes bytes(heading.begin(), heading.end());
  bytes.push_back(0x1A);
  bytes.insert(bytes.end(), tracks.begin(), tracks.end());
  return bytes;
}

std::string damageOf(const Bytes& tracks) { return describe(decodeImage(imd(tracks), "x").damage); }

std::vector<int> orderOf(const Track& track) {
  std::vector<int> numbers;
  numbers.reserve(track.sectors.size());
  for (const Sector& sector : track.sectors) numbers.push_back(sector.id.number);
  return numbers;
}

Sector randomSector(Random& random, SectorId id) {
  if (random.below(4) == 0) id.cylinder = random.next();
  if (random.below(4) == 0) id.head = random.next();
  if (random.below(8) == 0) id.sizeCode = random.below(4);
  if (random.below(8) == 0) return {id};
  Sector sector{id, Bytes(sectorBytes(id.sizeCode), random.next()), random.below(3) == 0,
                random.below(3) == 0};
  if (random.below(2) == 0) sector.data[random.below(sector.data.size())] ^= 1;
  return sector;
}

Disk randomDisk(std::uint64_t seed) {
  Random random{seed};
  Disk disk(1 + random.below(3), 1 + random.below(2));
  disk.comment = "two\nlines";
  for (int cylinder = 0; cylinder < disk.cylinders(); ++cylinder) {
    for (int head = 0; head < disk.sides(); ++head) {
      Track& track = disk.editTrack(cylinder, head);
      track.recording = random.below(2) ? Recording::fm : Recording::mfm;
      track.rate = std::array{250, 300, 500}[random.below(3)];
      for (int count = random.below(6); count > 0; --count) {
        track.sectors.push_back(
            randomSector(random, {lowByte(cylinder), lowByte(head), lowByte(random.next()), 1}));
      }
    }
  }
  return disk;
}

TEST(Imd, ReadsEveryRecordTypeAndWritesTheSameBytes) {
  Bytes tracks = {2, 5, 1, 9, 0, 0, 10, 20, 30, 40, 50, 60, 70, 80, 0};
  for (Byte type = 1; type <= 8; ++type) {
    tracks.push_back(type);
    for (int i = 0; i < (type % 2 == 1 ? 128 : 1); ++i) tracks.push_back(type * 16 + i);
  }
  Image image = decodeImage(imd(tracks, "IMD 1.17: 01/02/2003 04:05:06\r\nA\r\nB"), "x");
  EXPECT_TRUE(image.damage.empty());
  EXPECT_EQ(image.disk.comment, "A\nB");
  EXPECT_EQ(image.disk.sides(), 2);
  const Track& track = image.disk.track(5, 1);
  EXPECT_EQ(track.recording, Recording::fm);
  EXPECT_EQ(track.rate, 250);
  EXPECT_TRUE(track.find(0)->data.empty());
  for (int type = 1; type <= 8; ++type) {
    const Sector& sector = *track.find(type * 10);
    ASSERT_EQ(sector.data.size(), 128u);
    EXPECT_EQ(sector.data[1], type * 16 + type % 2);
    EXPECT_EQ(sector.deleted, type == 3 || type == 4 || type == 7 || type == 8) << type;
    EXPECT_EQ(sector.crcError, type >= 5) << type;
  }
  Bytes written = encodeImd(image.disk);
  EXPECT_TRUE(asText(written).starts_with("IMD 1.17: 01/02/2003 04:05:06\r\nA\r\nB\x1A"));
  EXPECT_TRUE(asText(written).ends_with(asText(tracks)));
}

TEST(Imd, ReadsIdMapsAndSizeTables) {
  Disk disk =
      decodeImage(imd({3, 0, 0xC0, 2, 0xFF, 1, 2, 7, 8, 1, 0, 0x80, 0, 0, 4, 2, 1, 2, 2}), "x")
          .disk;
  EXPECT_EQ(disk.track(0, 0).sectors.at(0), (Sector{{7, 1, 1, 0}, Bytes(128, 1)}));
  EXPECT_EQ(disk.track(0, 0).sectors.at(1), (Sector{{8, 0, 2, 3}, Bytes(1024, 2)}));
}

TEST(Imd, NamesThePlaceOfDamageAndKeepsWhatCameBefore) {
  Bytes cut = {3, 4, 0, 2, 1, 6, 9, 2, 0xAA, 1, 1, 2, 3};
  EXPECT_TRUE(contains(damageOf(cut), "cut short at track 4, sector 9"));
  EXPECT_EQ(decodeImage(imd(cut), "x").disk.track(4, 0).find(6)->data, Bytes(256, 0xAA));
  EXPECT_TRUE(contains(damageOf({3, 4, 1, 1, 1, 6, 9}), "track 4, side 1, sector 6"));
  EXPECT_TRUE(contains(damageOf({3, 4, 0, 1, 7, 6}), "no sector size code 7"));
  EXPECT_TRUE(contains(damageOf({3, 4, 0, 0, 0, 9, 5, 0, 0, 0}), "after track 4"));
  EXPECT_TRUE(contains(damageOf({3, 4, 0, 0, 0, 3, 4, 0, 0, 0}), "track 4 comes twice"));
  EXPECT_TRUE(contains(damageOf({3, 0, 0, 9, 6, 1, 2, 3, 4, 5, 6, 7, 8, 9}), "no track holds"));
  EXPECT_EQ(damageOf({3, 4, 0, 0, 0, 0x1A, 0x1A}), "");
}

RC_GTEST_PROP(Imd, KeepsAnyDisk, (std::uint64_t seed)) {
  Disk disk = randomDisk(seed);
  Image image = decodeImage(encodeImd(disk), "x");
  RC_ASSERT(image.damage.empty());
  RC_ASSERT(image.disk == disk);
}

RC_GTEST_PROP(Imd, WhatIsSalvagedFromAnyDamageMakesAWholeImage, (std::uint64_t seed)) {
  Bytes bytes = encodeImd(randomDisk(seed));
  Random random{seed};
  std::size_t start = asText(bytes).find('\x1A') + 1;
  bytes[start + random.below(std::min<std::size_t>(bytes.size() - start, 20))] = random.next();
  bytes.resize(start + random.below(2 * (bytes.size() - start)));
  Disk salvaged = decodeImage(bytes, "x").disk;
  surveyDisk(salvaged);
  RC_ASSERT(decodeImage(encodeImd(salvaged), "x").damage.empty());
}

TEST(Format, InterleavesAndSkews) {
  Disk sound = formatDisk(soundGeometry(2));
  EXPECT_EQ(orderOf(sound.track(1, 0)), (std::vector{6, 7, 0, 1, 2, 3, 4, 5}));
  EXPECT_EQ(orderOf(sound.track(1, 1)), orderOf(sound.track(1, 0)));
  EXPECT_EQ(orderOf(sound.track(4, 0)), (std::vector{0, 1, 2, 3, 4, 5, 6, 7}));
  Disk small = formatDisk({.sectors = 6, .firstSector = 1, .interleave = 2});
  EXPECT_EQ(orderOf(small.track(0, 0)), (std::vector{1, 4, 2, 5, 3, 6}));
}

TEST(Survey, MeasuresTheLayoutAndFindsOddSectors) {
  Disk disk = formatDisk(codosGeometry(2));
  disk.editTrack(0, 0) = formatDisk(kDiskFormats[2].geometry).track(0, 0);
  disk.editTrack(3, 1).find(4)->crcError = true;
  disk.editTrack(5, 0).find(0)->deleted = true;
  std::erase_if(disk.editTrack(7, 0).sectors, [](const Sector& s) { return s.id.number == 9; });
  Survey survey = surveyDisk(disk);
  EXPECT_EQ(survey.interleave, 2);
  EXPECT_EQ(survey.skew, 12);
  EXPECT_EQ(describeRanges(survey.groups.at(1).cylinders), "1-6, 8-76");
  ASSERT_EQ(survey.badSectors.size(), 2u);
  EXPECT_EQ(survey.badSectors[0].place, (SectorPlace{3, 1, 4}));
  EXPECT_EQ(survey.badSectors[1].place, (SectorPlace{7, 0, 9}));
  EXPECT_EQ(survey.deletedSectors, (std::vector<SectorPlace>{{5, 0, 0}}));
}

TEST(Raw, IsInOrderOfCylinderSideAndNumber) {
  Bytes bytes(77 * 2 * 26 * 256);
  bytes[((3 * 2 + 1) * 26 + 5) * 256 + 7] = 0x42;
  Image image = decodeImage(bytes, "x");
  EXPECT_EQ(image.rawFormat, "codos");
  EXPECT_EQ(image.disk.track(3, 1).find(5)->data[7], 0x42);
  EXPECT_EQ(encodeRaw(image.disk, "x").bytes, bytes);
  EXPECT_EQ(decodeImage(bytes, "x", "system34").disk.track(3, 1).find(6)->data[7], 0x42);
}

TEST(Raw, AShortFileNeedsItsFormatNamed) {
  Bytes bytes(27 * 256 + 1);
  EXPECT_TRUE(contains(errorOf([&] { decodeImage(bytes, "x"); }), "not a disk image"));
  EXPECT_TRUE(contains(describe(decodeImage(bytes, "x", "codos").damage), "track 1, sector 1"));
}

TEST(ImageFile, KeepsOtherWritersOutUntilItIsGoneEvenAfterSaving) {
  Sandbox box;
  std::string path = box.path("a.imd");
  writeImage(path, formatDisk(soundGeometry(1)));
  Disk changed = formatDisk(codosGeometry(1));
  {
    ImageFile first(path);
    EXPECT_TRUE(contains(errorOf([&] { ImageFile second(path, 0); }), "in use"));
    first.save(changed);
    EXPECT_TRUE(contains(errorOf([&] { ImageFile second(path, 0); }), "in use"));
    EXPECT_TRUE(readImage(path).disk == changed);
  }
  EXPECT_TRUE(ImageFile(path, 0).disk() == changed);
  EXPECT_EQ(box.files(), std::vector<std::string>{"a.imd"});
}

TEST(ImageFile, WritesNothingThatWouldLoseData) {
  Sandbox box;
  std::string cut = box.write("cut.imd", imd({3, 4, 0, 1, 1, 6, 1, 0}));
  EXPECT_TRUE(contains(errorOf([&] { ImageFile file(cut); }), "track 4, sector 6"));

  ImageFile raw(box.write("a.img", Bytes(512512)));
  Disk disk = raw.disk();
  disk.editTrack(2, 0) = formatDisk(soundGeometry(1), 1).track(2, 0);
  EXPECT_TRUE(contains(errorOf([&] { raw.save(disk); }), "track 2, sector 0 holds 1024 bytes"));
  EXPECT_EQ(box.bytes("a.img"), Bytes(512512));
}

}  // namespace
}  // namespace tone65::test
