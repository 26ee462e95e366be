package sparkrpca.frames.watch;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sparkrpca.storage.Storage;

/**
 * What Linux reports of new names in local folders. Elsewhere the JDK would only poll, and slowly.
 */
final class Notifications implements AutoCloseable {
  /** The system allows a user some thousands in all. */
  private static final int MOST_FOLDERS_OF_A_CAMERA = 32;

  /** Links can lead two cameras to one folder, whose reports only one of them may take. */
  private final Set<WatchKey> inUse = new HashSet<>();

  private @Nullable WatchService service;

  Notifications(String root) {
    if (Storage.forSpark(root).startsWith("file:")
        && "Linux".equals(System.getProperty("os.name"))) {
      try {
        service = FileSystems.getDefault().newWatchService();
      } catch (IOException allInUse) {
        service = null;
      }
    }
  }

  /** One camera's folders. */
  final class Subscription {
    private Map<String, WatchKey> keys = Map.of();

    /** Whether all its folders have been watched since before it was last listed. */
    private boolean covered;

    /** A network disk accepts a watch, but reports nothing of other machines' files. */
    private boolean heard;

    /** Watches these folders, which a listing has just read, and no others. */
    void watch(List<String> folders) {
      Map<String, WatchKey> wanted = new HashMap<>();
      for (String folder :
          folders.size() > MOST_FOLDERS_OF_A_CAMERA ? List.<String>of() : folders) {
        WatchKey key = register(folder);
        if (key != null && (keys.containsValue(key) || inUse.add(key))) {
          wanted.put(folder, key);
        }
      }
      covered =
          !folders.isEmpty()
              && wanted.size() == folders.size()
              && keys.entrySet().containsAll(wanted.entrySet());
      for (WatchKey old : keys.values()) {
        if (!wanted.containsValue(old)) {
          old.cancel();
          inUse.remove(old);
        }
      }
      keys = wanted;
    }

    /** The paths that have appeared since the last call; empty if there may be others. */
    Optional<Set<String>> news() {
      Set<String> paths = new HashSet<>();
      for (Map.Entry<String, WatchKey> folder : keys.entrySet()) {
        // A watch follows a folder that is moved away, and misses the one that takes its name.
        covered &= folder.getValue().equals(register(folder.getKey()));
        for (WatchEvent<?> event : folder.getValue().pollEvents()) {
          if (event.context() instanceof Path name) {
            heard = true;
            paths.add(Storage.child(folder.getKey(), name.toString()));
          } else {
            covered = false;
          }
        }
      }
      return covered && heard ? Optional.of(paths) : Optional.empty();
    }
  }

  private synchronized @Nullable WatchKey register(String folder) {
    try {
      return service == null
          ? null
          : Path.of(folder).register(service, StandardWatchEventKinds.ENTRY_CREATE);
    } catch (IOException goneOrTooMany) {
      return null;
    }
  }

  /** From now on, no subscription has any news. */
  @Override
  public synchronized void close() {
    try {
      if (service != null) {
        service.close();
        service = null;
      }
    } catch (IOException e) {
      throw Storage.failure("stop watching", "the folder", e);
    }
  }
}
