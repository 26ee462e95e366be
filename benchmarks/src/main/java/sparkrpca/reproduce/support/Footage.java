package sparkrpca.reproduce.support;

import java.util.List;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.online.SampleShape;

/**
 * The rendered scene in grey, which stands in for the papers' video.
 *
 * @param frames from 0 to 255
 * @param masks a byte a pixel, not 0 on the foreground
 */
public record Footage(int width, int height, List<float[]> frames, List<byte[]> masks) {
  public static Footage render(int width, int height, int count) {
    RenderedScene scene = new RenderedScene(width, height, 1);
    return new Footage(
        width, height, Run.repeat(count, t -> grey(scene.bgr(t))), Run.repeat(count, scene::mask));
  }

  public SampleShape shape() {
    return new SampleShape(width * height, width, height);
  }

  private static float[] grey(byte[] bgr) {
    float[] grey = new float[bgr.length / 3];
    for (int i = 0; i < bgr.length; i++) {
      grey[i / 3] += (bgr[i] & 0xff) / 3f;
    }
    return grey;
  }
}
