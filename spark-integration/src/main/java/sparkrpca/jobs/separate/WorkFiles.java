package sparkrpca.jobs.separate;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.report.digest.StreamDigest;
import sparkrpca.state.SavedState;
import sparkrpca.state.StateFormat;
import sparkrpca.storage.Entry;

/**
 * What tasks leave in the output folder for later steps of the job, so that it need not pass
 * through the driver. Names follow from the input, and the folder goes when the job is done.
 */
record WorkFiles(OutputFolder out) implements Serializable {
  static final String FOLDER = ".rpca-work";

  /** The parts of a stream's details, which different steps make. */
  enum Details {
    PICTURES,
    PLACES
  }

  void writeBlobs(int recording, long firstFrame, SavedState blobs) {
    String name = String.format(Locale.ROOT, "/%012d", firstFrame);
    out.storage().write(blobsFolder(recording) + name, StateFormat.encode(blobs));
  }

  /** The files of a recording's blobs, in order. */
  List<String> blobFiles(int recording) {
    String folder = blobsFolder(recording);
    return out.storage().stat(folder).isEmpty()
        ? List.of()
        : out.storage().list(folder).stream()
            .filter(file -> file.name().matches("\\d+"))
            .map(Entry::path)
            .sorted()
            .toList();
  }

  SavedState read(String path) {
    return StateFormat.decode(out.storage().read(path), path);
  }

  void writeDetails(int stream, Details part, StreamDigest digest) {
    out.storage().write(detailsFile(stream, part), StateFormat.encode(digest.save()));
  }

  /** A copy of a stream's digest, with the details that were written of it. */
  StreamDigest withDetails(int stream, StreamDigest brief) {
    StreamDigest whole = brief.withoutDetails();
    Stream.of(Details.values())
        .map(part -> detailsFile(stream, part))
        .filter(path -> out.storage().stat(path).isPresent())
        .forEach(path -> whole.addDetails(StreamDigest.restore(read(path))));
    return whole;
  }

  void delete() {
    out.storage().delete(out.path(FOLDER));
  }

  private String blobsFolder(int recording) {
    return out.path(FOLDER + "/blobs/" + recording);
  }

  private String detailsFile(int stream, Details part) {
    return out.path(FOLDER + "/" + part.name().toLowerCase(Locale.ROOT) + "/" + stream);
  }
}
