package io.gridstate.linalg;

/** The two inner loops that all else in this package is built from. */
interface Kernels {
    String name();

    /** C = op(A)·B, or C += op(A)·B, where op transposes if asked to. */
    void multiply(Matrix a, boolean transposed, Matrix b, Matrix c, boolean accumulate);

    /**
     * One row of a triangular solve: row = scale · (row − Σ w[offset + k·step] · row k), for k in [from, to).
     */
    void eliminate(Matrix m, int row, double[] w, int offset, int step, int from, int to, double scale);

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
