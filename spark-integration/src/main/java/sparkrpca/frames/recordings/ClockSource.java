package sparkrpca.frames.recordings;

import sparkrpca.Internal;

/** Where a recording's wall-clock times come from. */
@Internal
public enum ClockSource {
  /** The user gave the time of the first frame. */
  START_TIME("--start-time"),

  /** The names of its files or their folders. */
  NAME("the file names"),

  /** The creation time in each video's container. */
  CONTAINER("the container"),

  /** Each photograph's EXIF data. */
  EXIF("EXIF"),

  /** They are not known. */
  NONE("nowhere");

  private final String words;

  ClockSource(String words) {
    this.words = words;
  }

  /** What follows "times from" in a sentence. */
  public String words() {
    return words;
  }
}
