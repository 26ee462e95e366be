package sparkrpca.vision.evidence;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static sparkrpca.vision.pixels.Inlining.alone;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;
import sparkrpca.vision.cells.Lighting;
import sparkrpca.vision.image.Levels;

/**
 * The mask kernels on the Vector API, step for step as in the scalar class. Keep a kernel under
 * about 30 operations: past that, Java 17 stops inlining and boxes every vector, which is ten times
 * slower.
 */
final class VectorMaskKernels extends ScalarMaskKernels {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = F.length();

  @Override
  public void luma(Residuals r, int left) {
    alone(
        () -> {
          int x = left;
          for (int last = r.end - LANES; x <= last; x += LANES) {
            FloatVector low = fromArray(F, r.least, x);
            FloatVector seen = fromArray(F, r.frame, r.row + x).sub(r.origin);
            FloatVector modelled = fromArray(F, r.background, r.row + x).sub(r.origin);
            FloatVector ratio =
                seen.div(modelled.add(Levels.TINY)).min(fromArray(F, r.greatest, x));
            FloatVector difference = seen.sub(ratio.max(low).mul(modelled));
            difference.mul(difference).intoArray(r.luma.squares, x);
            ratio.max(low.mul(Lighting.DARKEST)).intoArray(r.dimming, x);
          }
          super.luma(r, x);
        });
  }

  @Override
  public void texture(Residuals r, int row, int left) {
    alone(
        () -> {
          int w = r.width;
          int x = left;
          for (int last = r.end - LANES; x <= last; x += LANES) {
            int i = row + x;
            FloatVector dimming = fromArray(F, r.dimming, x);
            FloatVector across =
                fromArray(F, r.background, i + 1)
                    .sub(fromArray(F, r.background, i - 1))
                    .mul(dimming);
            FloatVector down =
                fromArray(F, r.background, i + w)
                    .sub(fromArray(F, r.background, i - w))
                    .mul(dimming);
            FloatVector acrossError =
                fromArray(F, r.frame, i + 1).sub(fromArray(F, r.frame, i - 1)).sub(across);
            FloatVector downError =
                fromArray(F, r.frame, i + w).sub(fromArray(F, r.frame, i - w)).sub(down);
            across.mul(across).add(down.mul(down)).intoArray(r.edges, x);
            acrossError
                .mul(acrossError)
                .add(downError.mul(downError))
                .intoArray(r.texture.squares, x);
          }
          super.texture(r, row, x);
        });
  }

  @Override
  public void score(Residuals r, float[] clutter, Tolerance.Limit luma, int left) {
    alone(
        () -> {
          int x = left;
          for (int last = r.end - LANES; x <= last; x += LANES) {
            FloatVector variance = fromArray(F, r.luma.variance, r.row + x);
            FloatVector uneven = variance.sub(luma.grain()).max(variance.mul(Tolerance.GRAIN));
            uneven = uneven.min(variance.mul(fromArray(F, r.shares, x)));
            FloatVector noise =
                fromArray(F, r.edges, x).mul(luma.slack()).add(uneven).add(luma.floor());
            fromArray(F, r.luma.squares, x)
                .div(noise.mul(cut(luma, clutter, r.row + x)))
                .intoArray(r.distance, x);
          }
          super.score(r, clutter, luma, x);
        });
  }

  @Override
  public void deviations(Residuals r, int row, float floor, int left) {
    alone(
        () -> {
          int x = left;
          for (int last = r.width - LANES; x <= last; x += LANES) {
            FloatVector difference =
                fromArray(F, r.frame, row + x).sub(fromArray(F, r.background, row + x));
            difference
                .mul(difference)
                .div(fromArray(F, r.luma.variance, row + x).add(floor))
                .intoArray(r.distance, x);
          }
          super.deviations(r, row, floor, x);
        });
  }

  @Override
  public void distance(Residuals r, float[] clutter, Tolerance t, int left) {
    alone(
        () -> {
          int x = left;
          for (int last = r.end - LANES; x <= last; x += LANES) {
            FloatVector noise = fromArray(F, r.chroma.variance, r.row + x).add(t.chroma().floor());
            FloatVector chroma =
                fromArray(F, r.chroma.squares, x)
                    .div(noise.mul(cut(t.chroma(), clutter, r.row + x)));
            FloatVector luma = fromArray(F, r.distance, x);
            FloatVector dimming = fromArray(F, r.dimming, x);
            FloatVector least = fromArray(F, r.least, x);
            VectorMask<Float> dimmed =
                dimming.lt(least).and(least.mul(Tolerance.SHADOW).lt(dimming));
            luma = luma.blend(luma.mul(0.5f).min(t.shadowCap()), dimmed);
            luma.add(chroma).intoArray(r.distance, x);
          }
          super.distance(r, clutter, t, x);
        });
  }

  @Override
  public void weigh(
      Residuals r, float[] clutter, Tolerance.Limit texture, float[] evidence, int left) {
    alone(
        () -> {
          int x = left;
          for (int last = r.end - LANES; x <= last; x += LANES) {
            int i = r.row + x;
            FloatVector one = broadcast(F, 1f);
            FloatVector noise = fromArray(F, r.edges, x).mul(texture.slack());
            noise = noise.add(fromArray(F, r.texture.variance, i)).add(texture.floor());
            FloatVector score =
                fromArray(F, r.texture.squares, x)
                    .div(noise.mul(cut(texture, clutter, i)))
                    .min(one);
            FloatVector distance = fromArray(F, r.distance, x);
            FloatVector colour = distance.mul(distance.add(distance).min(one));
            colour.add(score.mul(score).mul(Tolerance.TEXTURE)).min(one).intoArray(evidence, i);
          }
          super.weigh(r, clutter, texture, evidence, x);
        });
  }

  @Override
  public void learn(float[] means, float[] values, Noise.Lesson lesson, int y, int left) {
    alone(
        () -> {
          int x = left;
          for (; x <= values.length - LANES; x += LANES) {
            int i = y * values.length + x;
            FloatVector old = fromArray(F, means, i);
            FloatVector value = fromArray(F, values, x).sub(lesson.ignored()).max(Levels.TINY);
            FloatVector capped = value.min(old.mul(lesson.growth()).add(lesson.cap()));
            old.add(capped.sub(old).mul(fromArray(F, lesson.weights(), x)).mul(lesson.rate()))
                .intoArray(means, i);
          }
          super.learn(means, values, lesson, y, x);
        });
  }

  @Override
  public void sumRows(float[] in, int[] rows, float[] sums, int from, int to) {
    alone(
        () -> {
          int x = from;
          for (; x <= to - LANES; x += LANES) {
            FloatVector sum =
                fromArray(F, in, rows[0] + x)
                    .add(fromArray(F, in, rows[1] + x))
                    .add(fromArray(F, in, rows[2] + x));
            sum.add(fromArray(F, in, rows[3] + x))
                .add(fromArray(F, in, rows[4] + x))
                .intoArray(sums, x + 2);
          }
          super.sumRows(in, rows, sums, x, to);
        });
  }

  @Override
  public void meanAcross(float[] sums, float[] out, int row, int from, int to) {
    alone(
        () -> {
          int x = from;
          for (; x <= to - LANES; x += LANES) {
            FloatVector sum =
                fromArray(F, sums, x).add(fromArray(F, sums, x + 1)).add(fromArray(F, sums, x + 2));
            sum.add(fromArray(F, sums, x + 3))
                .add(fromArray(F, sums, x + 4))
                .mul(0.04f)
                .intoArray(out, row + x);
          }
          super.meanAcross(sums, out, row, x, to);
        });
  }

  @Override
  public void link(Residuals r, int step, float edge, float[] links, int from, int to) {
    alone(
        () -> {
          int i = from;
          for (; i <= to - LANES; i += LANES) {
            FloatVector inFrame = fromArray(F, r.frame, i + step).sub(fromArray(F, r.frame, i));
            FloatVector inResidual =
                inFrame.sub(
                    fromArray(F, r.background, i + step).sub(fromArray(F, r.background, i)));
            FloatVector gap = inFrame.mul(inFrame).min(inResidual.mul(inResidual));
            broadcast(F, edge * edge).div(gap.add(edge * edge)).intoArray(links, i);
          }
          super.link(r, step, edge, links, i, to);
        });
  }

  @Override
  public void normalise(EvidenceSmoother b, int from, int to) {
    alone(
        () -> {
          int i = from;
          for (; i <= to - LANES; i += LANES) {
            FloatVector links = fromArray(F, b.rightward, i - 1).add(fromArray(F, b.rightward, i));
            links =
                links.add(fromArray(F, b.downward, i - b.width)).add(fromArray(F, b.downward, i));
            broadcast(F, EvidenceSmoother.SHARPEN)
                .div(links.add(2 * EvidenceSmoother.OWN))
                .intoArray(b.factors, i);
          }
          super.normalise(b, i, to);
        });
  }

  @Override
  public void relax(EvidenceSmoother b, float[] in, float[] out, int from, int to) {
    alone(
        () -> {
          int w = b.width;
          int i = from;
          for (; i <= to - LANES; i += LANES) {
            FloatVector sum =
                fromArray(F, b.evidence, i).add(fromArray(F, in, i)).mul(EvidenceSmoother.OWN);
            sum = sum.add(fromArray(F, b.rightward, i - 1).mul(fromArray(F, in, i - 1)));
            sum = sum.add(fromArray(F, b.rightward, i).mul(fromArray(F, in, i + 1)));
            sum = sum.add(fromArray(F, b.downward, i - w).mul(fromArray(F, in, i - w)));
            sum = sum.add(fromArray(F, b.downward, i).mul(fromArray(F, in, i + w)));
            FloatVector mean =
                sum.mul(fromArray(F, b.factors, i)).sub((EvidenceSmoother.SHARPEN - 1) / 2);
            mean.max(0).min(1).intoArray(out, i);
          }
          super.relax(b, in, out, i, to);
        });
  }

  private static FloatVector cut(Tolerance.Limit limit, float[] clutter, int i) {
    return fromArray(F, clutter, i).mul(limit.cut() * Tolerance.CLUTTER).add(limit.cut());
  }
}
