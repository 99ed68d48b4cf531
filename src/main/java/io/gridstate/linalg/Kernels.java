package io.gridstate.linalg;

/** The inner loops that all else in this package is built from. */
interface Kernels {
    String name();

    /** How the left factor of a product is read. */
    enum Form {
        PLAIN,
        TRANSPOSED,
        /** As it stands, leaving out the zeros below its diagonal. */
        UPPER
    }

    /** C = op(A)·B or C += op(A)·B, summed over the first rows of B. A C that is added to may be larger than the product. */
    void multiply(Matrix a, Form form, Matrix b, int terms, Matrix c, boolean accumulate);

    /**
     * Up to four rows of X = U⁻¹·B or X = U⁻ᵀ·B, given the rows that come before them. Rows are counted in the order of
     * the solution, which is from the bottom unless U is transposed. X may be B or U.
     *
     * @param firstColumn the columns before it may be left as they are; no more than four of them are written
     */
    void substitute(Matrix u, boolean transposed, int firstRow, int firstColumn, Matrix b, Matrix x);

    /** to = α·x + β·y over {@code length} elements from the given offsets. {@code to} may be x or y at the same offset. */
    void combine(double[] to, int at, double alpha, double[] x, int xAt, double beta, double[] y, int yAt, int length);

    /** result += Σ v[i] · row i. */
    void addWeightedRows(Matrix m, double[] v, double[] result);

    /** See {@link Matrix#spreadRows}. */
    void spread(Matrix m, double[] centre, double distance, double[][] pairs);

    /** See {@link Matrix#setRowsFromPairs}. */
    void gather(Matrix m, double factor, double[][] pairs, double sign, double[] offset);

    /** The Vector API kernels where the JVM has their module and the processor suits them, else the scalar ones. */
    static Kernels fastest() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return new ScalarKernels();
        }
        try {
            // By name, so that a JVM without the module never links the class.
            return Class.forName("io.gridstate.linalg.VectorKernels")
                    .asSubclass(Kernels.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException | LinkageError unusable) {
            return new ScalarKernels();
        }
    }
}
