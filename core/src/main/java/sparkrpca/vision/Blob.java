package sparkrpca.vision;

import java.io.Serializable;

/**
 * A connected patch of foreground, in the input's pixels.
 *
 * @param x the left edge of its box
 * @param y the top edge of its box
 * @param width of its box
 * @param height of its box
 * @param area the pixels in it
 */
public record Blob(int x, int y, int width, int height, int area) implements Serializable {}
