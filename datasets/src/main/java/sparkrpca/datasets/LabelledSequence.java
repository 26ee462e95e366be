package sparkrpca.datasets;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A local folder in changedetection.net's layout: {@code input/} and {@code groundtruth/}, paired
 * by the last number in a file's name.
 *
 * @param name the folder's name
 * @param inputs the frames, in order
 * @param truth the label files by {@link #pairingKey}
 */
public record LabelledSequence(String name, List<Path> inputs, Map<String, Path> truth) {

  public static LabelledSequence open(Path folder) {
    return new LabelledSequence(
        String.valueOf(folder.getFileName()),
        list(folder.resolve("input")),
        list(folder.resolve("groundtruth")).stream()
            .collect(Collectors.toMap(LabelledSequence::keyOf, path -> path)));
  }

  /** Every labelled sequence directly under a folder, by name. */
  public static List<LabelledSequence> allIn(Path folder) {
    return list(folder).stream()
        .filter(path -> Files.isDirectory(path.resolve("groundtruth")))
        .map(LabelledSequence::open)
        .sorted(Comparator.comparing(LabelledSequence::name))
        .toList();
  }

  /** The last number in a name without extension, less leading zeros; the name if it has none. */
  public static String pairingKey(String baseName) {
    int end = baseName.length();
    while (end > 0 && !isDigit(baseName.charAt(end - 1))) {
      end--;
    }
    if (end == 0) {
      return baseName;
    }
    int start = end - 1;
    while (start > 0 && isDigit(baseName.charAt(start - 1))) {
      start--;
    }
    while (start < end - 1 && baseName.charAt(start) == '0') {
      start++;
    }
    return baseName.substring(start, end);
  }

  /** The labels of the frame at this position in {@link #inputs}, if it has any. */
  public Optional<LabelImage> labels(int index) {
    Path file = truth.get(keyOf(inputs.get(index)));
    try {
      return file == null
          ? Optional.empty()
          : Optional.of(LabelImage.decode(Files.readAllBytes(file)));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + file, e);
    }
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static String keyOf(Path file) {
    return pairingKey(String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", ""));
  }

  private static List<Path> list(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(path -> !String.valueOf(path.getFileName()).startsWith("."))
          .sorted(
              Comparator.comparingInt((Path path) -> keyOf(path).length())
                  .thenComparing(LabelledSequence::keyOf))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot list " + folder, e);
    }
  }
}
