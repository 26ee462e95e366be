package sparkrpca.ml.support;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.codec.Image;
import sparkrpca.events.Event;
import sparkrpca.events.EventTracker;
import sparkrpca.events.Observation;
import sparkrpca.frames.ImageStruct;
import sparkrpca.methods.RowModel;
import sparkrpca.state.SavedState;
import sparkrpca.streaming.CameraModel;
import sparkrpca.streaming.Processor;
import sparkrpca.tasks.BroadcastValue;
import sparkrpca.vision.Blob;
import sparkrpca.vision.Region;
import sparkrpca.vision.Separation;
import sparkrpca.vision.Separator;
import sparkrpca.vision.SeparatorSettings;

/** {@link sparkrpca.ml.ForegroundSeparator} in a task. */
@Internal
public record FrameProcessor(
    SeparatorSettings separator,
    int input,
    @Nullable BroadcastValue<RowModel> start,
    EventColumns columns,
    Outputs<Answer> outputs)
    implements Processor {

  /** A separated frame, the tracker that has just taken it, and the events that ended there. */
  public record Answer(
      Separation found, List<Blob> blobs, EventTracker tracker, List<Event> ended) {}

  public static Region region(int[] corners) {
    if (corners.length % 4 != 0) {
      throw new IllegalArgumentException(
          "region has "
              + corners.length
              + " numbers; give x, y, width and height of each rectangle");
    }
    List<Region.Box> boxes = new ArrayList<>();
    for (int i = 0; i < corners.length; i += 4) {
      boxes.add(new Region.Box(corners[i], corners[i + 1], corners[i + 2], corners[i + 3]));
    }
    return Region.of(boxes);
  }

  public static Row mask(Separation found) {
    return ImageStruct.toRow(
        "", new Image(found.width(), found.height(), 1, false, false, found.mask().clone()));
  }

  public static Row background(Separation found) {
    return ImageStruct.toRow("", Image.pixelsOf(found.background()));
  }

  @Override
  public StructType answerSchema() {
    return outputs.schema();
  }

  @Override
  public SavedState settings() {
    return separator.save();
  }

  @Override
  public Model open(@Nullable String key, @Nullable SavedState saved) {
    CameraModel camera = saved == null ? new CameraModel(create()) : new CameraModel(saved);
    return new Model() {
      @Override
      public Row answer(Row row) {
        Separation found = camera.next(row.get(input), "its image");
        EventTracker tracker = camera.tracker();
        Observation seen = Observation.of(columns.stamp(row, tracker.frames()), found);
        tracker.next(seen);
        return outputs.read(new Answer(found, seen.blobs(), tracker, tracker.take().events()));
      }

      @Override
      public SavedState save() {
        return camera.save();
      }

      @Override
      public void close() {
        camera.close();
      }
    };
  }

  private Separator create() {
    Separator created = new Separator(separator);
    if (start != null) {
      created.start(start.get().inUnits());
    }
    return created;
  }
}
