package io.gridstate.ingest.payload;

/** Knows where the values of one column stand in the user's data. */
@FunctionalInterface
public interface Locator {
    /** Such as "line 7, column `G9.VM`". */
    String place(int row);

    default IngestException refuse(String code, int row, String fault) {
        return IngestException.inFile(code, place(row) + " " + fault);
    }

    /** For a field of the objects in {@code frames}. */
    static Locator ofField(String name) {
        return new Locator() {
            @Override
            public String place(int row) {
                return "`frames[" + row + "]." + name + "`";
            }

            @Override
            public IngestException refuse(String code, int row, String fault) {
                return IngestException.inValue(code, row, name, fault);
            }
        };
    }
}
