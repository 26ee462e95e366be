package sparkrpca.jobs.stream.camera;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.report.digest.FrameRecord;
import sparkrpca.state.StateFormat;
import sparkrpca.streaming.CameraModel;

/** The rows in which tasks answer the driver: one for each frame, and one for a camera's turn. */
@Internal
public final class CameraAnswers {
  private static final String FRAME = "frame";
  private static final String TIME = "time";
  private static final String SHARE = "share";
  private static final String BLOBS = "blobs";
  private static final String RANK = "rank";
  private static final String SCENE_CHANGE = "sceneChange";
  private static final String CHANGE_LAG = "changeLag";
  private static final String TURN = "turn";

  static final StructType SCHEMA =
      new StructType()
          .add(FRAME, DataTypes.LongType)
          .add(TIME, DataTypes.DoubleType)
          .add(SHARE, DataTypes.DoubleType)
          .add(BLOBS, CameraModel.BLOBS)
          .add(RANK, DataTypes.IntegerType)
          .add(SCENE_CHANGE, DataTypes.BooleanType)
          .add(CHANGE_LAG, DataTypes.IntegerType)
          .add(TURN, DataTypes.BinaryType);

  private CameraAnswers() {}

  static Row of(FrameRecord record) {
    Map<String, @Nullable Object> cells = new HashMap<>();
    cells.put(FRAME, record.frame());
    cells.put(TIME, record.time());
    cells.put(SHARE, record.foregroundShare());
    cells.put(BLOBS, CameraModel.toCell(record.blobs()));
    cells.put(RANK, record.rank());
    cells.put(SCENE_CHANGE, record.sceneChange());
    cells.put(CHANGE_LAG, record.changeLag());
    return row(cells);
  }

  static Row of(TurnResult turn) {
    return row(Map.of(TURN, StateFormat.encode(turn.save())));
  }

  public static FrameRecord record(String stream, Row answer) {
    return new FrameRecord(
        stream,
        answer.<Long>getAs(FRAME),
        answer.getAs(TIME),
        answer.<Double>getAs(SHARE),
        CameraModel.fromCell(answer.getList(answer.fieldIndex(BLOBS))),
        answer.<Integer>getAs(RANK),
        answer.<Boolean>getAs(SCENE_CHANGE),
        answer.<Integer>getAs(CHANGE_LAG));
  }

  public static TurnResult turn(Row answer) {
    return TurnResult.restore(StateFormat.decode(answer.<byte[]>getAs(TURN), "a task's result"));
  }

  private static Row row(Map<String, ? extends @Nullable Object> cells) {
    return RowFactory.create(Arrays.stream(SCHEMA.fieldNames()).map(cells::get).toArray());
  }
}
