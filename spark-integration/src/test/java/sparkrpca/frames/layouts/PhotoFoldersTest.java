package sparkrpca.frames.layouts;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.frames.inputs.Input;

class PhotoFoldersTest {

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2025-03-09_11.59.00AM 2025-03-09_12.59.00PM 2025-03-09_1.00.00PM latest",
        "31.03.2025_23.59.00 01.04.2025_00.01.00",
        "12-31-2024 01-01-2025 01-02-2025",
        "ch1_20250314_100000 ch1_20250314_120000 ch2_20250314_110000",
        "20250314_100000_timer 20250314_110000_motion 20250314_120000_timer",
        "1_20250314_120000 2_20250101_000000",
        "20250314_100000-0199 20250314_100100-0200 20250314_100200-0201",
        "cam_1_2_1969 cam_1_2_1970 cam_1_2_2100"
      })
  void aFolderThatStaysWholeIsInOrder(String names) {
    assertThat(PhotoFolders.inOrder(folder("door", names)).images()).isEqualTo(files(names));
  }

  /** A bar stands between cameras. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2025-03-09_12.59.00PM 2025-03-09_1.00.00PM",
        "gate_20250314_100000 gate_20250314_100100|door_20250314_110000",
        "gate-1741996629.5-k3x9ab gate-1741996649.5-p0q1zz|door-1741996639.5-77hjkl",
        "ch1_20250314_100000 ch1_20250314_120000|ch2_20250314_110000|lastsnap",
        "20250314_100000 20250314_120000|lastsnap",
        "MDAlarm_20250314-100000 Schedule_20250314-110000 MDAlarm_20250314-120000",
        "x9k2ab_20250314_100000 qwerty_20250314_110000 7abcde_20250314_120000"
      })
  void aFolderIsSplitByCamera(String cameras) {
    assertThat(CameraGroups.of(PhotoFolders.split(List.of(folder("door", cameras)))))
        .map(group -> group.members().stream().flatMap(m -> m.input().images().stream()).toList())
        .isEqualTo(Stream.of(cameras.split("\\|", -1)).map(PhotoFoldersTest::files).toList());
  }

  @Test
  void foldersNamedDayFirstAreJoinedInOrderOfTime() {
    List<Input> days = List.of(folder("01.04.2025", "1 2"), folder("31.03.2025", "1 2"));
    assertThat(CameraGroups.of(days).get(0).members())
        .map(member -> member.input().stream())
        .containsExactly("31.03.2025", "01.04.2025");
  }

  private static Input folder(String name, String names) {
    List<String> listed = files(names).stream().sorted(FrameFiles.NATURAL_ORDER).toList();
    return new Input(name, "/footage/" + name, listed, null);
  }

  private static List<String> files(String names) {
    return Stream.of(names.split("[ |]", -1)).map(name -> name + ".jpg").toList();
  }
}
