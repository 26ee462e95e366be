package sparkrpca.jobs.stream.camera;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.codec.image.MaskPng;
import sparkrpca.events.EventTracker;
import sparkrpca.events.Findings;
import sparkrpca.events.Findings.Sighting;
import sparkrpca.events.Observation;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.frames.ImageStruct;
import sparkrpca.frames.VideoReferences;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.jobs.CameraFiles;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.Product;
import sparkrpca.jobs.stream.StreamSettings;
import sparkrpca.report.digest.DigestRecorder;
import sparkrpca.report.digest.FrameRecord;
import sparkrpca.report.digest.Shot;
import sparkrpca.report.digest.StreamDigest;
import sparkrpca.report.digest.Thumbnails;
import sparkrpca.state.SavedState;
import sparkrpca.streaming.CameraModel;
import sparkrpca.streaming.Processor;
import sparkrpca.vision.Separation;
import sparkrpca.vision.Separator;

/**
 * The streaming job's work in a task. It writes a camera's pictures, whose names and bytes follow
 * from the input so that a rerun changes nothing, and hands on its records and their digest.
 *
 * @param timesFromArrival whether a frame's time is its arrival since the camera's first
 */
@Internal
public record CameraProcessor(StreamSettings job, OutputFolder out, boolean timesFromArrival)
    implements Processor {

  /** A live stream renews the report's pictures once in this many frames. */
  private static final int PICTURE_FRAMES = 100;

  /**
   * And its background once in a frame for this many of its pixels, if that is rarer. The cost of
   * encoding it is then the same small share at any size.
   */
  private static final int PIXELS_PER_BACKGROUND_FRAME = 1000;

  /** A micro-batch's digest keeps as few pictures as one of this many streams would. */
  private static final int SHARING = 30;

  @Override
  public StructType answerSchema() {
    return CameraAnswers.SCHEMA;
  }

  @Override
  public SavedState settings() {
    return job.separator().save();
  }

  @Override
  public Model open(@Nullable String key, @Nullable SavedState saved) {
    return new Turn(Objects.requireNonNull(key), saved);
  }

  /** One camera in one micro-batch. */
  private final class Turn implements Model {
    private final String stream;
    private final CameraFiles files;

    /** For the files of single frames, which only another attempt can have written. */
    private final CameraFiles frameFiles;

    private final Thumbnails thumbnails;
    private final CameraClock clock;
    private final List<Sighting> sightings = new ArrayList<>();
    private final CameraModel camera;
    private final VideoReferences videos = new VideoReferences(out.storage());
    private final long first;
    private final boolean afresh;

    /** The number of the next frame, should it come with none of its own. */
    private long next;

    /** The arrival from which times count, in milliseconds since 1970. */
    private long origin;

    /** The frame from which pictures are due again. */
    private long picturesDue;

    private @Nullable DigestRecorder recorder;
    private @Nullable Separation last;

    Turn(String stream, @Nullable SavedState saved) {
      this.stream = stream;
      files = CameraNames.files(out, stream);
      frameFiles =
          CameraNames.files(new OutputFolder(out.storage().keepingFirst(), out.root()), stream);
      thumbnails = new Thumbnails(files::writeThumbnail);
      clock = new CameraClock(saved);
      camera =
          saved == null ? new CameraModel(new Separator(job.separator())) : new CameraModel(saved);
      afresh = camera.tracker().frames() == 0;
      if (saved != null) {
        next = saved.getLong("next");
        origin = saved.getLong("origin");
        picturesDue = saved.getLong("picturesDue");
      }
      first = next;
    }

    @Override
    public Row answer(Row row) {
      long arrival = row.<Long>getAs("arrival");
      String ownName = row.getAs("name");
      // An expired camera forgets its counts and its start. It must neither write over its earlier
      // masks nor go back in time, so where cameras expire, all follow from the source's own.
      boolean lasting = job.patience().idleSeconds() == 0;
      long number = ownName == null && lasting ? next : row.<Long>getAs("frame");
      origin = next == 0 && lasting ? arrival : origin;
      next = number + 1;
      Double time = row.getAs("time");
      if (timesFromArrival) {
        time = (arrival - origin) / 1000.0;
      }
      Object picture = row.getAs("encoded");
      Row video = row.getAs("image");
      if (video != null) {
        DecodedFrame decoded = videos.read(video, number);
        if (decoded.image() == null) {
          throw new InputException(decoded.problem());
        }
        picture = ImageStruct.toRow(decoded.source(), decoded.image());
        time = decoded.time();
      }
      Separation found = camera.next(picture, row.getAs("source"));
      last = found;
      write(ownName == null ? DecodedFrame.nameOf(number) : ownName, found);

      Stamp stamp =
          timesFromArrival
              ? clock.ofRecord(number, time, arrival)
              : clock.ofFile(number, time, row.getAs("source"), video != null);
      if (camera.tracker().frames() == 0 && !lasting) {
        camera.tracker().numberFrom(number + 1);
      }
      Observation seen = Observation.of(stamp, found);
      FrameRecord record = FrameRecord.of(stream, number, time, found, seen.blobs());
      if (recorder == null) {
        recorder = new DigestRecorder(new StreamDigest(stream, SHARING, next + PICTURE_FRAMES));
      }
      track(seen, found, recorder.digest());
      recorder.add(record, () -> wantsPictures() || found.sceneChange() ? Shot.of(found) : null);
      return CameraAnswers.of(record);
    }

    @Override
    public @Nullable Row epilogue() {
      if (recorder == null || last == null) {
        return null;
      }
      long every =
          Math.max(
              PICTURE_FRAMES, (long) last.width() * last.height() / PIXELS_PER_BACKGROUND_FRAME);
      if (afresh || first / every != next / every || job.once()) {
        files.writeBackground(ImageEncoder.png(last.background()));
      }
      picturesDue = wantsPictures() ? next + PICTURE_FRAMES : picturesDue;
      thumbnails.finish();
      StreamDigest digest = recorder.finish();
      digest.places().ignore(camera.tracker().ignored());
      return CameraAnswers.of(
          new TurnResult(
              digest, camera.tracker().unfinished(), sightings, afresh, clock.isZoned()));
    }

    @Override
    public SavedState save() {
      return clock
          .addTo(camera.save())
          .put("next", next)
          .put("origin", origin)
          .put("picturesDue", picturesDue);
    }

    @Override
    public void close() {
      videos.close();
      camera.close();
    }

    private void track(Observation seen, Separation found, StreamDigest digest) {
      EventTracker tracker = camera.tracker();
      tracker.next(seen);
      Findings settled = tracker.take();
      thumbnails.add(seen.stamp().frame(), found, tracker, settled.events());
      digest.addEvents(settled.events());
      settled
          .moving()
          .forEach(moving -> digest.places().visit(seen.picture(), moving.point().box()));
      sightings.addAll(settled.sightings());
    }

    private boolean wantsPictures() {
      return next >= picturesDue;
    }

    private void write(String name, Separation found) {
      if (job.products().contains(Product.MASKS)) {
        frameFiles.writeMask(name, MaskPng.encode(found.mask(), found.width(), found.height()));
      }
      if (job.products().contains(Product.BACKGROUNDS)) {
        frameFiles.writeBackground(name, ImageEncoder.png(found.background()));
      }
    }
  }
}
