package sparkrpca.jobs.stream.source;

import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.DataStreamReader;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.frames.JobFrames;
import sparkrpca.frames.watch.Watcher;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;

/** A watched folder with a sub-folder for each camera. */
@Internal
public record FolderSource(String identity, StreamSource.Options options) implements StreamSource {

  static FolderSource of(String path, Storage storage, StreamSource.Options options) {
    String root = storage.qualify(path);
    Entry entry =
        storage
            .stat(root)
            .orElseThrow(() -> new InputException(path + " does not exist; check the path"));
    if (!entry.folder()) {
      throw new InputException(
          path + " is a file; give a folder to watch, or use separate --causal for one video");
    } else if (!options.kafka().isEmpty()) {
      throw new IllegalArgumentException("--kafka is for a kafka:// source, not a folder");
    }
    return new FolderSource(root, options);
  }

  @Override
  public Optional<String> folder() {
    return Optional.of(identity);
  }

  @Override
  public List<String> cameras(Storage storage) {
    return Watcher.cameras(storage, identity);
  }

  @Override
  public Dataset<Row> read(SparkSession spark, int cameras) {
    DataStreamReader reader =
        spark
            .readStream()
            .format(JobFrames.class.getName())
            .option("pixels", "planes")
            .option("maxFramesPerTrigger", options.maxFrames())
            .option("settleSeconds", options.settleSeconds());
    return (options.imageRate() == 0 ? reader : reader.option("fps", options.imageRate()))
        .load(Storage.forSpark(identity));
  }
}
