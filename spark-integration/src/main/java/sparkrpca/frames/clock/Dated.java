package sparkrpca.frames.clock;

import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.frames.layouts.ClockReading;

/**
 * A video, stack or photograph, with what it says of its own time.
 *
 * @param seconds how long it lasts; 0 for a photograph without a frame rate
 * @param part its number among numbered files; else -1
 */
@Internal
public record Dated(String file, double seconds, @Nullable ClockReading reading, long part) {}
