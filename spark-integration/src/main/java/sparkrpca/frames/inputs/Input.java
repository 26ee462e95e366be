package sparkrpca.frames.inputs;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;

/**
 * One stream as found on disk, not yet opened.
 *
 * @param stream its name
 * @param path the video file, or the folder of its images
 * @param images the names of its images in order; empty for a video or a TIFF stack
 * @param truth the folder of its ground truth, if it has one
 */
@Internal
public record Input(String stream, String path, List<String> images, @Nullable String truth)
    implements Serializable {}
