package io.gridstate.linalg;

/** The inner loops that all else in this package is built from. */
interface Kernels {
    String name();

    /** C = op(A)·B, or C += op(A)·B, where op transposes if asked to. */
    void multiply(Matrix a, boolean transposed, Matrix b, Matrix c, boolean accumulate);

    /**
     * One row of a triangular solve: row = scale · (row − Σ w[offset + k·step] · row k), for k in [from, to). Columns
     * before {@code firstColumn} may be left as they are.
     */
    void eliminate(
            Matrix m, int row, int firstColumn, double[] w, int offset, int step, int from, int to, double scale);

    /** to = α·x + β·y over {@code length} elements from the given offsets. {@code to} may be x or y at the same offset. */
    void combine(double[] to, int at, double alpha, double[] x, int xAt, double beta, double[] y, int yAt, int length);

    /** result += Σ v[i] · row i. */
    void addWeightedRows(Matrix m, double[] v, double[] result);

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
