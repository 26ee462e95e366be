package sparkrpca.jobs.separate.stretches;

import java.io.Serializable;
import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.frames.recordings.RecordedStream;

/**
 * The keys of one recording's stretches in the ledger.
 *
 * @param starts the first frame of each
 */
@Internal
public record StretchKeys(long[] starts, long[] keys) implements Serializable {

  /** The keys of those that hold a stream's frames. */
  public long[] of(RecordedStream stream) {
    return Arrays.copyOfRange(keys, at(stream.first()), at(stream.end() - 1) + 1);
  }

  private int at(long frame) {
    int found = Arrays.binarySearch(starts, frame);
    return found >= 0 ? found : -found - 2;
  }
}
