package sparkrpca.jobs.resume;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.output.CloseShieldOutputStream;
import sparkrpca.InputException;
import sparkrpca.state.SavedState;
import sparkrpca.state.StateFormat;
import sparkrpca.storage.Storage;

/** A saved state as a compressed file. */
final class WorkFile {
  private WorkFile() {}

  static void write(Storage storage, String path, SavedState state) {
    storage.write(
        path,
        out -> {
          try (OutputStream packed = new GZIPOutputStream(CloseShieldOutputStream.wrap(out))) {
            packed.write(StateFormat.encode(state));
          }
        });
  }

  static SavedState read(Storage storage, String path) {
    byte[] bytes = storage.read(path);
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
      return StateFormat.decode(in.readAllBytes(), path);
    } catch (IOException e) {
      throw new InputException(path + " is damaged; start again with --overwrite", e);
    }
  }
}
