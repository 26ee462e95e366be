package sparkrpca.frames;

import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.codec.Image;

/**
 * One place in a stream, and the picture there.
 *
 * @param number from 0; an unreadable frame keeps its number
 * @param time seconds from the stream's start; null for images with no frame rate
 * @param source the file
 * @param name what its mask is called, less the extension
 * @param image null if it cannot be read
 * @param problem why it cannot be read, else empty
 */
@Internal
public record Slot(
    long number,
    @Nullable Double time,
    String source,
    String name,
    @Nullable Image image,
    String problem) {}
