package sparkrpca.jobs;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.report.EventsCsv;

/** Where one stream's pictures go in the output folder. */
@Internal
public record CameraFiles(OutputFolder out, String stream) implements Serializable {
  /** Names at the top of the output folder, which no stream may take. */
  public static final Set<String> RESERVED =
      Set.of(
          FramesParquet.FOLDER,
          TracksParquet.FOLDER,
          EventsCsv.NAME,
          OutputFolder.SUMMARY,
          OutputFolder.REPORT);

  public static final String OVERLAY = "overlay.mp4";

  private static final String BACKGROUND = "/background.png";

  private static final String THUMBNAILS = "/thumbnails/";

  /** What to declare to the output folder. */
  public List<String> outputs(Set<Product> products) {
    List<String> outputs =
        new ArrayList<>(List.of(stream + BACKGROUND, stream + THUMBNAILS + "*.jpg"));
    frameFolders(products).forEach(folder -> outputs.add(folder + "*.png"));
    if (products.contains(Product.CLIPS)) {
      outputs.add(stream + "/clips/*.mp4");
    }
    if (products.contains(Product.OVERLAY)) {
      outputs.add(stream + "/" + OVERLAY);
    }
    return outputs;
  }

  /** The folders that get a PNG for each frame, within the output folder and with a slash. */
  public List<String> frameFolders(Set<Product> products) {
    return Stream.of(Product.MASKS, Product.BACKGROUNDS)
        .filter(products::contains)
        .map(product -> stream + (product == Product.MASKS ? "/masks/" : "/backgrounds/"))
        .toList();
  }

  /** Likewise for the thumbnails. */
  public String thumbnailFolder() {
    return stream + THUMBNAILS;
  }

  /** The stream's one background, within the output folder. */
  public String background() {
    return stream + BACKGROUND;
  }

  public void writeMask(String name, byte[] png) {
    out.storage().write(out.path(stream + "/masks/" + name + ".png"), png);
  }

  public void writeBackground(String name, byte[] png) {
    out.storage().write(out.path(stream + "/backgrounds/" + name + ".png"), png);
  }

  /** Writes the stream's one {@code background.png}. */
  public void writeBackground(byte[] png) {
    out.storage().write(out.path(stream + BACKGROUND), png);
  }

  public void writeThumbnail(long frame, byte[] jpeg) {
    out.storage().write(thumbnail(frame), jpeg);
  }

  /** Null if there is none of that frame. */
  public byte @Nullable [] readThumbnail(long frame) {
    String path = thumbnail(frame);
    return out.storage().stat(path).isPresent() ? out.storage().read(path) : null;
  }

  private String thumbnail(long frame) {
    return out.path(stream + THUMBNAILS + DecodedFrame.nameOf(frame) + ".jpg");
  }

  /** Where an event's clip goes, within the output folder. */
  public String clip(long event) {
    return stream + "/clips/" + DecodedFrame.nameOf(event) + ".mp4";
  }
}
