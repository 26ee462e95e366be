package sparkrpca.storage;

import java.io.Serializable;
import sparkrpca.Internal;

/**
 * A file or folder.
 *
 * @param path as {@link Storage#qualify} gives it
 * @param folder whether it is a folder
 * @param length in bytes
 * @param modified in milliseconds since 1970
 */
@Internal
public record Entry(String path, boolean folder, long length, long modified)
    implements Serializable {

  /** The last part of the path. */
  public String name() {
    return Storage.name(path);
  }
}
