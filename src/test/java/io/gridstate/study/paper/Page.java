package io.gridstate.study.paper;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import javax.imageio.ImageIO;
import org.jfree.chart.title.LegendTitle;

/** docs/validation.md and its plots. The prose is the page's own; what stands between a pair of markers is replaced. */
final class Page {
    private static final int WIDTH = 960;
    private static final int LEGEND_HEIGHT = 28;

    private final Path file;
    private String text;

    Page(Path file) throws IOException {
        this.file = file;
        text = Files.readString(file);
    }

    void put(String name, String content) {
        String begin = "<!-- begin " + name + " -->\n";
        int from = text.indexOf(begin);
        int to = text.indexOf("<!-- end " + name + " -->");
        if (from < 0 || to < from) {
            throw new IllegalStateException(file + " has no markers for " + name);
        }
        text = text.substring(0, from + begin.length()) + "\n" + content + "\n\n" + text.substring(to);
    }

    /** The first row is the heading. */
    void table(String name, List<String> rows) {
        long columns = rows.get(0).chars().filter(c -> c == '|').count() - 1;
        String rule = "|" + "---|".repeat((int) columns);
        put(name, rows.get(0) + "\n" + rule + "\n" + String.join("\n", rows.subList(1, rows.size())));
    }

    /** Lays the panels out row by row, under the legend of the first. */
    void figure(String name, int columns, int rowHeight, List<Panel> panels) {
        int height = LEGEND_HEIGHT + rowHeight * (panels.size() / columns);
        BufferedImage image = new BufferedImage(WIDTH, height, BufferedImage.TYPE_INT_RGB);
        Graphics2D canvas = image.createGraphics();
        canvas.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        canvas.setColor(Color.WHITE);
        canvas.fillRect(0, 0, WIDTH, height);
        LegendTitle legend = new LegendTitle(panels.get(0).chart().getPlot());
        legend.setItemFont(Panel.FONT);
        legend.arrange(canvas);
        legend.draw(canvas, new Rectangle2D.Double(76, 4, WIDTH - 76, LEGEND_HEIGHT - 4));
        int width = WIDTH / columns;
        for (int i = 0; i < panels.size(); i++) {
            int row = i / columns;
            panels.get(i)
                    .chart()
                    .draw(
                            canvas,
                            new Rectangle2D.Double(
                                    i % columns * width, LEGEND_HEIGHT + row * rowHeight, width, rowHeight));
        }
        try {
            Path folder = Files.createDirectories(file.resolveSibling("validation"));
            ImageIO.write(image, "png", folder.resolve(name + ".png").toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void save() throws IOException {
        Files.writeString(file, text);
    }

    static String row(Object... cells) {
        return Arrays.stream(cells).map(String::valueOf).collect(Collectors.joining(" | ", "| ", " |"));
    }

    /** Such as 5.02e-4. */
    static String scientific(double value) {
        return String.format(Locale.ROOT, "%.2e", value).replaceFirst("e\\+?(-?)0?(\\d)", "e$1$2");
    }

    static String fixed(double value, int decimals) {
        return String.format(Locale.ROOT, "%." + decimals + "f", value);
    }
}
