package io.gridstate.ingest.table;

import io.gridstate.ingest.payload.ByteBudget;
import io.gridstate.ingest.payload.IngestException;
import io.gridstate.ingest.payload.IngestLimits;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.zip.ZipEntry;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.CellAddress;

/**
 * Holds a workbook to the limits before the library reads it, since that sets memory aside for whatever a file
 * declares. It opens the zip as the library does, so that both see the same parts.
 */
final class WorkbookLimits {
    /** Excel's own limit. */
    private static final int WIDEST = 16_384;

    private static final int DEEPEST = 100;
    private static final String TOO_DEEP = "elements nested more than " + DEEPEST + " deep";
    private static final int MOST_SHEETS = 200;
    private static final int MOST_PARTS = 2000;
    /** What the library keeps of a shared string, a style or a shared formula, beyond its text. */
    private static final int KEPT_BYTES = 64;

    private final ByteBudget budget;
    private final IngestLimits limits;
    private long cells;
    private int sheets;
    private int arrayFormulas;
    private int longestShared;
    private long strings;
    private long lastString = -1;
    private boolean hasStyles;

    private WorkbookLimits(ByteBudget budget, IngestLimits limits) {
        this.budget = budget;
        this.limits = limits;
    }

    /** Answers whether the workbook has styles, which the library fails without if it is asked for them. */
    static boolean check(byte[] workbook, ByteBudget budget, IngestLimits limits)
            throws IOException, XMLStreamException {
        WorkbookLimits check = new WorkbookLimits(budget, limits);
        budget.spend(-workbook.length);
        try (ZipFile zip = ZipFile.builder().setByteArray(workbook).get()) {
            List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
            require(parts.size() <= MOST_PARTS, "more than " + MOST_PARTS + " parts");
            for (ZipArchiveEntry part : parts) {
                // Other methods of compression set aside as much memory as the file asks for.
                require(
                        part.getMethod() == ZipEntry.DEFLATED || part.getMethod() == ZipEntry.STORED,
                        "an unusual compression");
                try (InputStream in = zip.getInputStream(part)) {
                    budget.skipAll(in);
                }
            }
            for (ZipArchiveEntry part : parts) {
                try (InputStream in = zip.getInputStream(part)) {
                    check.scan(in, part.getName().matches("(?i).*\\.(xml|rels)"));
                }
            }
        }
        // The library makes up strings until it has the one asked for.
        require(check.lastString < check.strings, "a cell whose text is missing, so it is damaged");
        return check.hasStyles;
    }

    /** A part of any name may be a sheet; one that is no XML, such as a picture, is none. */
    private void scan(InputStream in, boolean mustBeXml) throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try {
            scan(factory.createXMLStreamReader(in));
        } catch (XMLStreamException e) {
            if (mustBeXml) {
                throw e;
            }
        }
    }

    private void scan(XMLStreamReader xml) throws XMLStreamException {
        int depth = 0;
        while (xml.hasNext()) {
            xml.next();
            if (xml.isEndElement()) {
                depth--;
            } else if (xml.isStartElement() && xml.getLocalName().equals("sheetData")) {
                scanRows(xml);
            } else if (xml.isStartElement()) {
                require(++depth <= DEEPEST, TOO_DEEP);
                switch (xml.getLocalName()) {
                    case "sheet" -> require(++sheets <= MOST_SHEETS, "more than " + MOST_SHEETS + " sheets");
                    case "styleSheet" -> hasStyles = true;
                    case "si" -> {
                        strings++;
                        budget.spend(KEPT_BYTES);
                    }
                    case "xf", "numFmt", "Relationship" -> budget.spend(KEPT_BYTES);
                    default -> {}
                }
            }
        }
    }

    /** Up to the end of {@code sheetData}. The library makes every row as wide as the widest before it. */
    private void scanRows(XMLStreamReader xml) throws XMLStreamException {
        int column = 0;
        int widest = 1;
        String type = "";
        for (int depth = 0; depth >= 0; ) {
            xml.next();
            depth += xml.isStartElement() ? 1 : xml.isEndElement() ? -1 : 0;
            if (!xml.isStartElement()) {
                continue;
            }
            require(depth <= DEEPEST, TOO_DEEP);
            String name = xml.getLocalName();
            require(
                    name.equals("row") == (depth == 1) && (!name.equals("c") || depth == 2),
                    "cells outside their rows");
            if (name.equals("row")) {
                column = 0;
                cells += widest;
                limits.requireCells(cells);
            } else if (name.equals("c")) {
                String address = xml.getAttributeValue(null, "r");
                int next = address == null ? column + 1 : new CellAddress(address).getColumn() + 1;
                require(next > column && next <= WIDEST, "cells out of order, or more than " + WIDEST + " columns");
                column = next;
                widest = Math.max(widest, column);
                type = Objects.requireNonNullElse(xml.getAttributeValue(null, "t"), "n");
            } else if (name.equals("f")) {
                formula(xml);
                depth--;
            } else if (name.equals("v")) {
                value(xml.getElementText(), type);
                depth--;
            }
            require(cells * arrayFormulas <= limits.bytes(), "too many array formulas");
        }
    }

    private void value(String text, String type) {
        if (type.equals("n") && text.length() > limits.numberLength()) {
            throw limits.numberTooLong("a cell of the workbook");
        }
        if (type.equals("s") && !text.isEmpty()) {
            lastString = Math.max(lastString, Integer.parseInt(text));
        }
    }

    /** The library spells a shared formula out for each of its cells, and seeks each cell among all array formulas. */
    private void formula(XMLStreamReader xml) throws XMLStreamException {
        String type = xml.getAttributeValue(null, "t");
        boolean isFirst = xml.getAttributeValue(null, "ref") != null;
        int length = xml.getElementText().length();
        arrayFormulas += "array".equals(type) ? 1 : 0;
        if (isFirst) {
            longestShared = Math.max(longestShared, length);
            budget.spend(4 * KEPT_BYTES);
        } else if ("shared".equals(type)) {
            budget.spend(longestShared);
        }
    }

    private static void require(boolean holds, String fault) {
        if (!holds) {
            throw IngestException.inFile(
                    "malformed-workbook", "the workbook has " + fault + "; save the sheet of data as CSV");
        }
    }
}
