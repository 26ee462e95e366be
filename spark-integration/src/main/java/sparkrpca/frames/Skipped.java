package sparkrpca.frames;

import java.io.Serializable;
import sparkrpca.InputException;
import sparkrpca.Internal;

/** A file, or a part of one, that could not be read. The reason names it too. */
@Internal
public record Skipped(String file, String reason) implements Serializable {

  /** The failure that takes the place of skipping in a strict run. */
  public InputException refusal() {
    return new InputException(reason + "; mend or remove it, or run without strict to skip it");
  }
}
