package sparkrpca.frames.inputs;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.storage.Storage;

/**
 * One stream as found on disk, not yet opened.
 *
 * @param stream its name
 * @param path the video file, or the folder of its images
 * @param images the names of its images in order; empty for a video or a TIFF stack
 * @param truth the folder of its ground truth, if it has one
 * @param series which of a stack's channels or slices, as the end of its name; else empty
 */
@Internal
public record Input(
    String stream, String path, List<String> images, @Nullable String truth, String series)
    implements Serializable {

  /** An input that is all of its file or folder. */
  public Input(String stream, String path, List<String> images, @Nullable String truth) {
    this(stream, path, images, truth, "");
  }

  /** This folder with only these images, in this order. */
  public Input with(List<String> names) {
    return new Input(stream, path, names, truth, series);
  }

  public List<String> imagePaths() {
    return images.stream().map(name -> Storage.child(path, name)).toList();
  }
}
