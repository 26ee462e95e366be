package sparkrpca.jobs;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.datasets.LabelImage;
import sparkrpca.datasets.LabelledSequence;
import sparkrpca.datasets.MaskScore;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;

/** A folder of label images, paired with masks by the last number in their names. */
@Internal
public final class GroundTruth {
  private final Storage storage;
  private final Map<String, String> files;

  public GroundTruth(Storage storage, String folder) {
    this.storage = storage;
    files = byNumber(storage, folder);
  }

  /** A folder's images by pairing key. Refuses two with one key, which could not be paired. */
  static Map<String, String> byNumber(Storage storage, String folder) {
    Map<String, String> files = new HashMap<>();
    for (Entry entry : storage.list(folder)) {
      if (!entry.folder() && FrameFiles.isImage(entry.name())) {
        String other =
            files.put(LabelledSequence.pairingKey(FrameFiles.baseName(entry.name())), entry.path());
        if (other != null) {
          throw new InputException(
              other
                  + " and "
                  + entry.name()
                  + " end in the same number, so they cannot be paired; rename them");
        }
      }
    }
    return files;
  }

  static LabelImage read(Storage storage, String path) {
    try {
      return LabelImage.decode(storage.read(path));
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException("cannot read " + path + " as labels: " + e.getMessage(), e);
    }
  }

  Set<String> keys() {
    return files.keySet();
  }

  /** The score of the mask with this base name, if it has labels. */
  public Optional<MaskScore> score(String name, LabelImage mask) {
    String file = files.get(LabelledSequence.pairingKey(name));
    if (file == null) {
      return Optional.empty();
    }
    LabelImage truth = read(storage, file);
    if (truth.width() != mask.width() || truth.height() != mask.height()) {
      throw new InputException(
          "%s is %sx%s but its mask is %sx%s; resize the ground truth"
              .formatted(file, truth.width(), truth.height(), mask.width(), mask.height()));
    }
    return Optional.of(MaskScore.of(mask.labels(), truth.labels()));
  }
}
