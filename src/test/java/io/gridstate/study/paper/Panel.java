package io.gridstate.study.paper;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.AxisSpace;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.DatasetRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.DeviationRenderer;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.data.xy.DefaultXYDataset;
import org.jfree.data.xy.XYDataset;
import org.jfree.data.xy.YIntervalSeries;
import org.jfree.data.xy.YIntervalSeriesCollection;

/** One pair of axes. What is added later lies on top. */
final class Panel {
    static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 12);

    // From Okabe and Ito's palette, which the colour-blind can tell apart.
    static final Color BLUE = new Color(0x0072B2);
    static final Color RED = new Color(0xD55E00);
    static final Color GREEN = new Color(0x009E73);
    static final Color BLACK = Color.BLACK;

    private final String title;
    private final XYPlot plot = new XYPlot();
    private int layers;

    Panel(String title, String xLabel, String yLabel) {
        this.title = title;
        plot.setDomainAxis(linear(xLabel));
        plot.setRangeAxis(linear(yLabel));
        plot.setDatasetRenderingOrder(DatasetRenderingOrder.FORWARD);
        plot.setDomainGridlinesVisible(false);
        plot.setRangeGridlinesVisible(false);
        plot.setAxisOffset(RectangleInsets.ZERO_INSETS);
        AxisSpace margin = new AxisSpace();
        margin.setLeft(72);
        plot.setFixedRangeAxisSpace(margin);
    }

    Panel logarithmic() {
        plot.setDomainAxis(logarithmic(plot.getDomainAxis().getLabel(), 1));
        plot.setRangeAxis(logarithmic(plot.getRangeAxis().getLabel(), 2));
        return this;
    }

    Panel xRange(double low, double high, double tick) {
        ((NumberAxis) plot.getDomainAxis()).setTickUnit(new NumberTickUnit(tick));
        plot.getDomainAxis().setRange(low, high);
        return this;
    }

    Panel yRange(double low, double high) {
        plot.getRangeAxis().setRange(low, high);
        return this;
    }

    Panel line(String name, Color color, double[] x, double[] y) {
        return add(dataset(name, x, y), new XYLineAndShapeRenderer(true, false), color);
    }

    Panel points(String name, Color color, double[] x, double[] y) {
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(false, true);
        renderer.setSeriesShape(0, new Ellipse2D.Double(-3, -3, 6, 6));
        return add(dataset(name, x, y), renderer, color);
    }

    /** A line within a band of ± margin. */
    Panel band(String name, Color color, double[] x, double[] y, double[] margin) {
        YIntervalSeries series = new YIntervalSeries(name);
        for (int k = 0; k < x.length; k++) {
            series.add(x[k], y[k], y[k] - margin[k], y[k] + margin[k]);
        }
        YIntervalSeriesCollection dataset = new YIntervalSeriesCollection();
        dataset.addSeries(series);
        DeviationRenderer renderer = new DeviationRenderer(true, false);
        renderer.setSeriesFillPaint(0, color);
        renderer.setAlpha(0.22f);
        return add(dataset, renderer, color);
    }

    JFreeChart chart() {
        JFreeChart chart = new JFreeChart(title.isEmpty() ? null : title, FONT.deriveFont(Font.BOLD, 13), plot, false);
        chart.setBackgroundPaint(Color.WHITE);
        chart.getRenderingHints().put(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        return chart;
    }

    private Panel add(XYDataset dataset, XYLineAndShapeRenderer renderer, Color color) {
        renderer.setSeriesPaint(0, color);
        renderer.setSeriesStroke(0, new BasicStroke(color.equals(BLACK) ? 0.9f : 1.2f));
        plot.setDataset(layers, dataset);
        plot.setRenderer(layers++, renderer);
        return this;
    }

    private static XYDataset dataset(String name, double[] x, double[] y) {
        DefaultXYDataset dataset = new DefaultXYDataset();
        dataset.addSeries(name, new double[][] {x, y});
        return dataset;
    }

    private static ValueAxis linear(String label) {
        NumberAxis axis = new NumberAxis(label);
        axis.setAutoRangeIncludesZero(false);
        axis.setNumberFormatOverride(new DecimalFormat("0.####", DecimalFormatSymbols.getInstance(Locale.ROOT)));
        axis.setLabelFont(FONT);
        return axis;
    }

    private static ValueAxis logarithmic(String label, int decadesPerTick) {
        LogAxis axis = new LogAxis(label);
        axis.setTickUnit(new NumberTickUnit(decadesPerTick));
        axis.setLabelFont(FONT);
        return axis;
    }
}
