package sparkrpca.frames.watch;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.storage.Entry;

/**
 * Finds the files behind a camera's cursor that came late or were written again. Those files are
 * not remembered one by one. Any beyond their number came late, and any others that are newer than
 * all were before have been written again.
 */
final class Stragglers {
  /** The cursor as of the last check. */
  private Cursor checked;

  Stragglers(Cursor cursor) {
    checked = cursor;
  }

  /** Adds notes on all the files behind the cursor, and returns the cursor that counts them. */
  Cursor check(Cursor cursor, Camera camera, List<String> behind, List<ReadUnit> notes) {
    Set<String> late = late(camera, behind, behind.size() - cursor.behind().files());
    long newest = cursor.behind().newest();
    List<String> named =
        behind.stream()
            .filter(name -> late.contains(name) || isRewritten(cursor, name, camera.file(name)))
            .sorted(Comparator.comparingLong(name -> -camera.file(name).modified()))
            .toList();
    for (String name : named) {
      boolean isLate = late.contains(name);
      String problem =
          isLate
              ? " came after " + cursor.file() + ", which sorts later, had been taken"
              : " was written again after it had been taken";
      notes.add(
          new ReadUnit.Note(
              cursor.stream(),
              camera.folder() + name,
              isLate ? ReadUnit.Note.LATE : ReadUnit.Note.DUPLICATE,
              camera.file(name).path() + problem));
      newest = Math.max(newest, camera.file(name).modified());
    }
    checked = cursor.with(new Cursor.Behind(behind.size(), newest));
    return checked;
  }

  private boolean isRewritten(Cursor cursor, String name, Entry file) {
    return file.modified() > cursor.behind().newest()
        || (file.modified() > checked.behind().newest()
            && !checked.file().isEmpty()
            && FrameFiles.PATH_ORDER.compare(name, checked.file()) < 0);
  }

  /** The late files are taken to be those written longest after a file that sorts later. */
  private static Set<String> late(Camera camera, List<String> behind, long count) {
    if (count <= 0) {
      return Set.of();
    }
    Map<String, Double> delays = new HashMap<>();
    double earliest = Double.POSITIVE_INFINITY;
    for (String name : behind.stream().sorted(FrameFiles.PATH_ORDER.reversed()).toList()) {
      delays.put(name, camera.file(name).modified() - earliest);
      earliest = Math.min(earliest, (double) camera.file(name).modified());
    }
    return delays.entrySet().stream()
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .limit(count)
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }
}
