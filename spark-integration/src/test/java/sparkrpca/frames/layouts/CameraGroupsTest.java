package sparkrpca.frames.layouts;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.frames.inputs.Input;
import sparkrpca.storage.Storage;

class CameraGroupsTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          door/20250314_235700.mp4                                     | door      | 2025-03-14T23:57
          cam1_20250314_021700.mp4                                     | cam1      | 2025-03-14T02:17
          door/2025-03-14T23-57-09.mp4                                 | door      | 2025-03-14T23:57:09
          door/2025-03-14T23:57:09-05:00.mkv                           | door      | 2025-03-14T23:57:09-05:00
          door/rec_2025-03-14_23h57m09s.ts                             | door      | 2025-03-14T23:57:09
          yard_20250314_2357.mp4                                       | yard      | 2025-03-14T23:57
          ch01_20250314235709.mp4                                      | ch01      | 2025-03-14T23:57:09
          192.168.1.64_01_20250314235709123.mp4                        | 192.168.1.64_01 | 2025-03-14T23:57:09.123
          NVR_ch2_main_20250314235709_20250315000000.dav               | NVR_ch2_main | 2025-03-14T23:57:09
          6F0/2025-03-14/001/dav/23/23.57.09-23.58.00[M][0@0][0].dav   | 6F0_001   | 2025-03-14T23:57:09
          6F0/2025-03-14/001/jpg/23/57/09[M][0@0][0].mp4               | 6F0_001   | 2025-03-14T23:57:09
          porch/Mp4Record/2025-03-14/RecM02_DST20250314_235709_235800_6D28808_1A468F9.mp4 | porch | 2025-03-14T23:57:09
          2025/03/14/Porch_00_20250314235709.mp4                       | Porch_00  | 2025-03-14T23:57:09
          recordings/2025-03-14/23/back_door/57.09.mp4                 | back_door | 2025-03-14T23:57:09Z
          recordings/2025-03/14/23/back_door/57.09.mp4                 | back_door | 2025-03-14T23:57:09
          gate@20250314235709+0100.mp4                                 | gate      | 2025-03-14T23:57:09+01:00
          Front Door - 3-4-2025, 11.57.09pm.mp4                        | Front Door | 2025-03-04T23:57:09
          Front Door 3-14-2025, 9.57.09 GMT+1 - 3-14-2025, 9.58.00 GMT+1.mp4 | Front Door | 2025-03-14T09:57:09+01:00
          Cam1.20250314_235709Z.mp4                                    | Cam1      | 2025-03-14T23:57:09Z
          car/2025-03-14_23-58-10/2025-03-14_23-57-09-left_repeater.mp4 | left_repeater | 2025-03-14T23:57:09
          car/20250314_235709_NF.mp4                                   | car_F     | 2025-03-14T23:57:09
          car/2025_0314_235709_0012R.MP4                               | car_R     | 2025-03-14T23:57:09
          car/NO20250314-235709-000123F.MP4                            | car_F     | 2025-03-14T23:57:09
          shed/A250314_235709_235724.264                               | shed      | 2025-03-14T23:57:09
          wyze/20250314/23/57.mp4                                      | wyze      | 2025-03-14T23:57
          yi/2025Y03M14D23H/57M09S51.mp4                               | yi        | 2025-03-14T23:57:09
          mi/2025031423/57M09S_1741996629.mp4                          | mi        | 2025-03-14T23:57:09
          Camera1/2025-03-14/23-57-09.mp4                              | Camera1   | 2025-03-14T23:57:09
          hall/2025/03/14/235709.mp4                                   | hall      | 2025-03-14T23:57:09
          hall/1741996629.mp4                                          | hall      | 2025-03-14T23:57:09Z
          hall/2025/03/14/1741996629500_1741996631500.mp4              | hall      | 2025-03-14T23:57:09.500Z
          Screen Recording 2025-03-14 at 1.57.09\u202fPM.mov | Screen Recording | 2025-03-14T13:57:09
          hall/VID_٢٠٢٥٠٣١٤_٢٣٥٧٠٩.mp4 | hall | 2025-03-14T23:57:09
          hall/2025-03-14_01-57-09_PM.mp4                              | hall      | 2025-03-14T13:57:09
          hall/3-14-2025 1-57-09 PM.mp4                                | hall      | 2025-03-14T13:57:09
          hall/2025-03-14 at 1.57.09 p.m..mov                          | hall      | 2025-03-14T13:57:09
          2025-03-14_12-57-09_AMCREST.mp4                              | AMCREST   | 2025-03-14T12:57:09
          hall/2025-03-14_01_23-57-09.mp4                              | hall_01   | 2025-03-14T23:57:09
          hall/2025-03-14-1-23-57-09.mp4                               | hall_1    | 2025-03-14T23:57:09
          hall/20250314_0200-0230.mp4                                  | hall      | 2025-03-14T02:00
          hall/20250314_020000-0500.mp4                                | hall      | 2025-03-14T02:00-05:00
          hall/20250314_0001_235709.mp4                                | hall_0001 | 2025-03-14T23:57:09
          hall/2025-03-14_23-57_01.mp4                                 | hall_01   | 2025-03-14T23:57
          hall/2025_03_14_23_57_09.mp4                                 | hall      | 2025-03-14T23:57:09
          hall/14032025_235709.mp4                                     | hall      | 2025-03-14T23:57:09
          gate_23-57-09_14-03-2025.mp4                                 | gate      | 2025-03-14T23:57:09
          録画 2025-03-14 午後1.57.09.mov | 録画 | 2025-03-14T13:57:09
          gate 2025-03-14 오전 12.57.09.mov | gate | 2025-03-14T00:57:09
          hall/14.03.2025 23.57.09.avi                                 | hall      | 2025-03-14T23:57:09
          """)
  void aRecordersPathGivesItsCameraAndTime(String path, String camera, String time) {
    CameraGroup group = groups(path).get(0);
    assertThat(group.members().get(0).named()).isEqualTo(ClockReading.parse(time).orElseThrow());
    assertThat(Storage.name(group.home())).isEqualTo(camera);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "holiday_2025-03-14.mp4",
        "20250314_0001.mp4 20250314_0002.mp4",
        "2025-03-14/000001.mp4 2025-03-14/000002.mp4",
        "2025-03-14/clip_000159.mp4 2025-03-14/clip_000160.mp4",
        "cam_2025031423.mp4",
        "000001_20250314.mp4 000002_20250314.mp4",
        "20250314_2357_000001.mp4 20250314_2358_000002.mp4",
        "2025-03-14/frame001000.mp4",
        "20250314_clip_000001.mp4",
        "20251340_235709.mp4",
        "00010000123000000.mp4",
        "1000012345.mp4",
        "GH010123.MP4",
        "1920x1080_30.mp4",
        "235709.mp4"
      })
  void digitsThatMayBeSomethingElseAreNoTime(String paths) {
    assertThat(groups(paths.split(" ")))
        .flatExtracting(CameraGroup::members)
        .allMatch(member -> member.named() == null);
  }

  /** Each file is followed by its camera's letter; a ? marks those that pictures must confirm. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "ch1_20250314_235700.mp4=a ch2_20250314_235800.mp4=b ch1_20250315_000000.mp4=a",
        "N_01_20250314235700.mp4=a N_02_20250314235700.mp4=b N_01_20250314235800.mp4=a N_02_20250314235801.mp4=b",
        "20250314_235700_101.mp4=a 20250314_235700_201.mp4=b 20250314_235800_101.mp4=a 20250314_235800_201.mp4=b",
        "2025-03-14/23/x/59.50.mp4=a 2025-03-14/23/y/59.50.mp4=b 2025-03-15/00/x/00.00.mp4=a",
        "2025-03-14/001/dav/23/23.59.00-23.59.59[R][0@0][0].dav=a 2025-03-15/001/dav/00/00.00.00-00.01.00[M][0@0][0].dav=a 2025-03-15/002/dav/00/00.00.00-00.01.00[M][0@0][0].dav=b",
        "2025-03-14/01/20250314_235700.mp4=a 2025-03-14/02/20250314_235800.mp4=b",
        "RecM01_20250314_235700_235800_6D28808_1A468F9.mp4=a RecM01_20250314_235800_235900_6D28800_9012345.mp4=a",
        "20250314_235700_NF.mp4=a 20250314_235700_NR.mp4=b 20250314_235800_EF.mp4=a",
        "2025_0314_235700_001F.MP4=a 2025_0314_235700_002R.MP4=b 2025_0314_235800_003F.MP4=a",
        "01-20250314235700.mkv=a? 02-20250314235900.mkv=a?",
        "20250314_235700_part1.mp4=a 20250314_235700_part2.mp4=a",
        "GH010123.MP4=a GH020123.MP4=a GH010124.MP4=b",
        "GOPR0123.MP4=a GP010123.MP4=a",
        "talk.part9.mp4=a talk.part10.mp4=a other.part1.mp4=b",
        "out000.ts=a? out001.ts=a?",
        "cam_09-59-30.ts=a? cam_10-00-00.ts=a?",
        "20250314_ch1_235700.ts=a 20250314_ch2_235700.ts=b 20250315_ch1_000000.ts=a",
        "2025-03-14/01/003000.mp4=a 2025-03-14/01/013000.mp4=a 2025-03-14/01/023000.mp4=a 2025-03-14/02/003000.mp4=b",
        "2025-03-14/22/07/59.50.mp4=a 2025-03-14/23/07/00.00.mp4=a",
        "VID_20250314_101500.mp4=a? VID_20250601_170000.mp4=a?",
        "cam1_001.mp4=a? cam1_002.mp4=a? cam2_001.mp4=b? cam2_002.mp4=b?",
        "DCIM/100MEDIA/IMAG0999.AVI=a? DCIM/101MEDIA/IMAG0001.AVI=a?",
        "20250314_100000-0199.mp4=a 20250314_100100-0200.mp4=a 20250314_100200-0201.mp4=a",
        "03-04-2025_11-00-00_AM.mp4=a 03-14-2025_01-00-00_PM.mp4=a",
        "31.03.2025.mp4=a? 01.04.2025.mp4=a?",
        "12-31-2024/out001.mp4=a? 12-31-2024/out002.mp4=a? 01-01-2025/out001.mp4=a?",
        "20250314_0001_235700.mp4=a? 20250314_0002_235800.mp4=a?",
        "31032025235700.mp4=a 01042025000100.mp4=a",
        "235700_20250314.mp4=a 000100_20250315.mp4=a",
        "cam1.mp4=a cam2.mp4=b",
        "gate.mp4=a door.mp4=b north/out001.mp4=c south/out002.mp4=d"
      })
  void filesAreSortedIntoCamerasInOrder(String layout) {
    Map<String, List<String>> expected = new LinkedHashMap<>();
    List<String> paths = new ArrayList<>();
    for (String file : layout.split(" ", -1)) {
      String[] parts = file.split("=", -1);
      expected.computeIfAbsent(parts[1], key -> new ArrayList<>()).add("/footage/" + parts[0]);
      paths.add(0, parts[0]);
    }
    List<String> wanted = new ArrayList<>();
    expected.forEach((camera, files) -> wanted.add(files + (camera.endsWith("?") ? "?" : "")));
    assertThat(groups(paths.toArray(String[]::new)))
        .map(g -> g.members().stream().map(m -> m.input().path()).toList() + (g.sure() ? "" : "?"))
        .containsExactlyInAnyOrderElementsOf(wanted);
  }

  @Test
  void aFileForEachMinuteFromMidnightIsNoCounter() {
    assertThat(groups(minutes(60)).get(0).members())
        .hasSize(120)
        .last()
        .extracting(CameraGroup.Member::named)
        .isEqualTo(ClockReading.parse("2025-03-14T01:59").orElseThrow());
    assertThat(groups(minutes(100)).get(0).members()).allMatch(member -> member.named() == null);
  }

  private static String[] minutes(int inAnHour) {
    return IntStream.range(0, 120)
        .mapToObj(i -> Integer.toString(10_000 + i / inAnHour * 100 + i % inAnHour).substring(1))
        .map(time -> "20250314_" + time + ".mp4")
        .toArray(String[]::new);
  }

  @Test
  void oneDateSettlesWhetherDaysOrMonthsComeFirst() {
    assertThat(groups("03-04-2025_23-57-09.mp4").get(0).members().get(0).named().certain())
        .isFalse();
    assertThat(
            groups("03-04-2025_23-57-09.mp4", "03-14-2025_23-57-09.mp4")
                .get(0)
                .members()
                .get(0)
                .named())
        .isEqualTo(ClockReading.parse("2025-03-04T23:57:09").orElseThrow());
  }

  @Test
  void snapshotsAreSplitByChannelAndJoinedAcrossDays() {
    List<Input> days = new ArrayList<>();
    for (String day : List.of("20250314", "20250315")) {
      List<String> names =
          Stream.of(
                  "ch1_%s_100000.jpg",
                  "ch1_%s_100000_1.jpg", "ch1_%s_120000.jpg", "ch2_%s_110000.jpg")
              .map(name -> name.replace("%s", day))
              .toList();
      days.add(new Input(day, "/footage/" + day, names, null));
    }
    assertThat(CameraGroups.of(PhotoFolders.split(days)))
        .map(g -> g.home() + g.members().stream().map(m -> m.input().images().size()).toList())
        .containsExactly("/footage/ch1[3, 3]", "/footage/ch2[1, 1]");
  }

  @Test
  void anyNamesEndUpInExactlyOneCamera() {
    Random random = new Random(3);
    String[] pieces = {
      "2025",
      "03",
      "14",
      "235709",
      "20250314",
      "59",
      "00",
      "99",
      "1741996629",
      "-",
      "_",
      ".",
      "/",
      "T",
      "Z",
      " ",
      "GMT+99",
      "pm",
      "ch",
      "part",
      "[M]",
      "é",
      "99999999999999999999",
      "+1930"
    };
    for (int trial = 0; trial < 1500; trial++) {
      String[] paths =
          Stream.generate(
                  () ->
                      random
                          .ints(1 + random.nextInt(9), 0, pieces.length)
                          .mapToObj(i -> pieces[i])
                          .collect(Collectors.joining("", "", ".mp4")))
              .limit(6)
              .distinct()
              .toArray(String[]::new);
      assertThat(groups(paths))
          .flatExtracting(CameraGroup::members)
          .map(member -> member.input().path().substring("/footage/".length()))
          .containsExactlyInAnyOrder(paths);
    }
  }

  private static List<CameraGroup> groups(String... paths) {
    return CameraGroups.of(
        Stream.of(paths)
            .map(
                path ->
                    new Input(
                        FrameFiles.baseName(Storage.name(path)),
                        "/footage/" + path,
                        List.of(),
                        null))
            .toList());
  }
}
