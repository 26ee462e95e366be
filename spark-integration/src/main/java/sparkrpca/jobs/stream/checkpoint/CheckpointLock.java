package sparkrpca.jobs.stream.checkpoint;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.storage.Storage;

/**
 * Keeps a second run off a local checkpoint, as when a scheduled run starts before the last has
 * ended. The system lets go when a process dies. Hadoop's file systems have no such lock.
 */
@Internal
public record CheckpointLock(@Nullable FileChannel file) implements AutoCloseable {
  public static final String NAME = ".rpca-lock";

  public static CheckpointLock take(String checkpoint) {
    if (!Storage.forSpark(checkpoint).startsWith("file:")) {
      return new CheckpointLock(null);
    }
    try {
      Path path = Files.createDirectories(Path.of(checkpoint)).resolve(NAME);
      FileChannel file =
          FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (isTaken(file)) {
        file.close();
        throw new InputException(
            "another run is using the checkpoint " + checkpoint + "; stop it or let it end");
      }
      return new CheckpointLock(file);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + checkpoint + ": " + Storage.reason(e), e);
    }
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean isTaken(FileChannel file) {
    try {
      return file.tryLock() == null;
    } catch (OverlappingFileLockException inThisProcess) {
      return true;
    } catch (IOException noLocksOnThisMount) {
      return false;
    }
  }
}
