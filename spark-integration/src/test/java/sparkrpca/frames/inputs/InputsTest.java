package sparkrpca.frames.inputs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.Media;

class InputsTest {
  @TempDir Path folder;

  @Test
  void digitsOfOtherScriptsSortByTheirValue() {
    List<String> names = List.of("f٢.jpg", "f３.jpg", "f9.jpg", "f١٠.jpg", "f１１.jpg");
    assertThat(names).isSortedAccordingTo(FrameFiles.NATURAL_ORDER);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "9.75 12 12.05 12.25 12.5 12.75",
        "t0.0 t0.125 t0.25 t1.0",
        "9.50 12.25 12.50",
        "1.1 1.9 1.10 1.11 2.1",
        "cam1.5 cam1.15 cam1.25",
        "1.1.9 1.1.11 1.2.1 2.1.1"
      })
  void digitsAfterAPointAreAFractionUnlessTheyCount(String names) throws IOException {
    List<String> ordered = Stream.of(names.split(" ", -1)).map(name -> name + ".jpg").toList();
    touch(ordered.stream().map(name -> "cam/" + name).toArray(String[]::new));
    assertThat(find("cam").get(0).images()).isEqualTo(ordered);
  }

  @Test
  void secondsSince1970HaveFractionsEvenInAWatchedFolder() {
    assertThat(
            List.of(
                "1741996629.05.jpg", "1741996629.25.jpg", "1741996629.5.jpg", "1741996630.0.jpg"))
        .isSortedAccordingTo(FrameFiles.PATH_ORDER);
  }

  @Test
  void framesComeInNumericOrderAndLitterIsIgnored() throws IOException {
    List<String> ordered =
        List.of(
            "12:30:09.png",
            "_DSC1.jpg",
            "cam2_001.png",
            "cam2_002.png",
            "cam10_001.png",
            "frame1.jpg",
            "frame2.jpg",
            "Frame9.jpg",
            "frame12.jpg",
            "IMG_1.JPG",
            "IMG_02.JPG",
            "é [3] 50%.jpeg");
    for (String name :
        Stream.concat(
                ordered.stream(),
                Stream.of(
                    "Thumbs.db",
                    ".DS_Store",
                    "._x.jpg",
                    "notes.txt",
                    "@eaDir/t.jpg",
                    "#recycle/t.jpg"))
            .toList()) {
      touch("café [1] 100%/" + name);
    }
    assertThat(find("café [1] 100%"))
        .singleElement()
        .satisfies(
            input -> {
              assertThat(input.stream()).isEqualTo("café [1] 100%");
              assertThat(input.images()).isEqualTo(ordered);
            });
  }

  @Test
  void aFolderOfStreamsGivesEachOnceWithClashesSettledByParents() throws IOException {
    touch(
        "north/cam/1.jpg",
        "south/cam/1.jpg",
        "north/gate.mp4",
        "north/gate.avi",
        "road/input/in1.jpg",
        "road/groundtruth/gt1.png",
        "road/ROI.bmp",
        "yard/frames/1.png");
    List<Input> inputs = find("", "north/gate.mp4");
    assertThat(inputs)
        .extracting(Input::stream)
        .containsExactly("north_cam", "gate", "gate_2", "road", "south_cam", "yard_frames");
    assertThat(inputs.get(3).truth()).isEqualTo(folder + "/road/groundtruth");
    assertThat(inputs.get(3).images()).containsExactly("in1.jpg");
  }

  @Test
  void imagesNamedOneByOneOrByAGlobFormOneStream() throws IOException {
    touch("cam/2.jpg", "cam/10.jpg", "cam/3.png");
    assertThat(find("cam/*.jpg"))
        .isEqualTo(find("cam/10.jpg", "cam/2.jpg"))
        .singleElement()
        .extracting(Input::images)
        .isEqualTo(List.of("2.jpg", "10.jpg"));
  }

  @Test
  void earlierResultsInsideTheInputAreNotFootage() throws IOException {
    touch("a.mp4", "out/" + Inputs.OUTPUT_MARK, "out/a/masks/000000.png", "out/a/background.png");
    assertThat(find("")).extracting(Input::stream).containsExactly("a");
  }

  @Test
  void aPathThatGivesNothingIsNamed() throws IOException {
    touch("empty/notes.txt");
    assertThatThrownBy(() -> find("missing.mp4"))
        .hasMessageContaining("missing.mp4 does not exist");
    assertThatThrownBy(() -> find("[unclosed")).hasMessageContaining("[unclosed does not exist");
    assertThatThrownBy(() -> find("empty"))
        .hasMessageContainingAll("empty holds no video or images", "notes.txt");
  }

  @Test
  void randomNamesSortTheSameFromAnyStartAndGetDistinctMasksAndStreams() {
    Random random = new Random(8);
    List<String> pieces =
        List.of(
            "0",
            "00",
            "1",
            "9",
            "10",
            "99999999999999999999",
            "a",
            "A",
            "_",
            "-",
            ".",
            " ",
            "é",
            "İ",
            ".jpg");
    for (int trial = 0; trial < 200; trial++) {
      List<String> names = new ArrayList<>();
      for (int i = 0; i < 40; i++) {
        names.add(
            random
                .ints(1 + random.nextInt(4), 0, pieces.size())
                .mapToObj(pieces::get)
                .collect(Collectors.joining()));
      }
      List<String> sorted = names.stream().sorted(FrameFiles.NATURAL_ORDER).toList();
      Collections.shuffle(names, random);
      assertThat(names.stream().sorted(FrameFiles.NATURAL_ORDER)).containsExactlyElementsOf(sorted);
      List<String> files = names.stream().distinct().toList();
      Set<String> clashing = FrameFiles.clashingBases(files);
      assertThat(files.stream().map(file -> FrameFiles.maskName(file, clashing)))
          .doesNotHaveDuplicates();

      List<String> paths =
          names.stream().map(name -> "/" + pieces.get(random.nextInt(4)) + "/" + name).toList();
      assertThat(
              StreamNames.distinct(paths, Set.of("a")).stream()
                  .map(name -> name.toLowerCase(Locale.ROOT)))
          .doesNotHaveDuplicates()
          .doesNotContain("a", ".", "..", "");
    }
  }

  private List<Input> find(String... paths) {
    return Inputs.find(
        Media.LOCAL,
        Arrays.stream(paths).map(path -> folder + "/" + path).toList(),
        Set.of("frames"));
  }

  private void touch(String... paths) throws IOException {
    for (String path : paths) {
      Files.createDirectories(folder.resolve(path).getParent());
      Files.createFile(folder.resolve(path));
    }
  }
}
