package sparkrpca.jobs;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.datasets.MaskScore;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;

/** Scores a folder of masks against ground truth. */
@Internal
public final class ScoreJob {
  private ScoreJob() {}

  /** A score, and how many labelled frames it leaves out for want of a mask. */
  public record Outcome(MaskScore score, int unmasked) {
    /** The closing lines. */
    public List<String> describe() {
      List<String> lines = new ArrayList<>(List.of(ScoreJob.describe(score)));
      lines.add(
          score.frames()
              + " frames, "
              + score.foregroundPixels()
              + " foreground pixels of "
              + score.scoredPixels()
              + " scored");
      if (unmasked > 0) {
        lines.add("Labelled frames without a mask, and so not scored: " + unmasked);
      }
      if (score.foregroundPixels() == 0) {
        lines.add("No label is 255, which marks foreground; scale labels of 0 and 1 to 0 and 255");
      }
      return lines;
    }
  }

  /**
   * Either path may be the folder of images, or the folder above {@code masks} or {@code
   * groundtruth}.
   */
  public static Outcome run(Storage storage, String masksPath, String truthPath) {
    String masksFolder = locate(storage, masksPath, "masks");
    String truthFolder = locate(storage, truthPath, "groundtruth");
    Map<String, String> masks = GroundTruth.byNumber(storage, masksFolder);
    GroundTruth truth = new GroundTruth(storage, truthFolder);
    List<String> paired = truth.keys().stream().filter(masks::containsKey).toList();
    if (paired.isEmpty()) {
      throw new InputException(
          "no image in %s ends in the same number as one in %s; check both paths"
              .formatted(masksFolder, truthFolder));
    }
    MaskScore score =
        paired.parallelStream()
            .flatMap(
                key ->
                    truth
                        .score(
                            key, GroundTruth.read(storage, Objects.requireNonNull(masks.get(key))))
                        .stream())
            .reduce(MaskScore.EMPTY, MaskScore::plus);
    return new Outcome(score, truth.keys().size() - paired.size());
  }

  /** A score in words. */
  public static String describe(MaskScore score) {
    return String.format(
        Locale.ROOT,
        "F %.4f, precision %.4f, recall %.4f",
        score.f(),
        score.precision(),
        score.recall());
  }

  /** The folder itself, or the one of this name at most two levels down. */
  private static String locate(Storage storage, String path, String name) {
    String folder = storage.qualify(path);
    if (!isFolder(storage, folder)) {
      throw new InputException(path + " is not a folder; check the path");
    } else if (isFolder(storage, Storage.child(folder, name))) {
      return Storage.child(folder, name);
    }
    List<String> below =
        storage.list(folder).stream()
            .filter(Entry::folder)
            .map(entry -> Storage.child(entry.path(), name))
            .filter(candidate -> isFolder(storage, candidate))
            .toList();
    if (below.size() > 1) {
      throw new InputException(path + " holds several streams; name one, such as " + below.get(0));
    }
    return below.isEmpty() ? folder : below.get(0);
  }

  private static boolean isFolder(Storage storage, String path) {
    return storage.stat(path).filter(Entry::folder).isPresent();
  }
}
