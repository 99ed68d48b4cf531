package io.gridstate.estimator.adaptive.model;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceType;
import io.gridstate.device.Parameter;
import io.gridstate.estimator.step.CarriedParameter;
import io.gridstate.filter.Layout;
import io.gridstate.filter.Model;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A device as the adaptive filter sees it: parameters and inputs are read from the state, the measurement is the inputs
 * and the outputs together, and angles are taken in a frame that turns with the grid.
 */
public final class AugmentedModel implements Model {
    private final Layout layout;
    private final int[] angles;
    private final Constant[] constants;
    private final double[] u;
    private final double[] z;
    private DeviceType device;
    private Augmentation augmentation;
    private Context context;
    private double frameSpeed;

    public AugmentedModel(Augmentation augmentation) {
        device = augmentation.device();
        layout = augmentation.layout();
        this.augmentation = augmentation;
        angles = device.schema().angleStates();
        context = new Context(device.schema(), 0);
        List<Parameter> held = Stream.concat(
                        augmentation.carried().stream().map(CarriedParameter::parameter),
                        augmentation.considered().stream())
                .toList();
        constants = new Constant[held.size()];
        Arrays.setAll(constants, k -> new Constant(layout.states() + k, held.get(k)));
        u = new double[layout.inputs()];
        z = new double[layout.outputs()];
    }

    /** Becomes the model of another device, which has the same layout and angles, and as many consider parameters. */
    public void serve(Augmentation other) {
        if (other.device().schema().parameters().size()
                != device.schema().parameters().size()) {
            context = new Context(other.device().schema(), 0);
        }
        device = other.device();
        augmentation = other;
    }

    /** Takes one session's parameters, and the speed of its frame against the nominal one, in rad/s. */
    public void load(double[] parameters, double hz, double speed) {
        context.load(parameters, hz);
        frameSpeed = speed;
        int carried = augmentation.carried().size();
        for (int k = 0; k < carried; k++) {
            constants[k].carry(augmentation.carried().get(k));
        }
        for (int k = carried; k < constants.length; k++) {
            Parameter considered = augmentation.considered().get(k - carried);
            constants[k].consider(considered, parameters[considered.index()]);
        }
    }

    /** The context with the parameters that this state holds. */
    public Context contextAt(double[] state) {
        for (Constant constant : constants) {
            constant.set(context, state);
        }
        return context;
    }

    @Override
    public Sizes sizes() {
        return new Sizes(layout.size(), 0, layout.measured());
    }

    @Override
    public void f(double[] state, double[] none, double[] dx) {
        device.f(state, inputs(state), contextAt(state), dx);
        for (int angle : angles) {
            dx[angle] -= frameSpeed;
        }
    }

    @Override
    public void h(double[] state, double[] none, double[] y) {
        device.h(state, inputs(state), contextAt(state), z);
        for (int i = 0; i < u.length; i++) {
            y[i] = u[i];
        }
        for (int i = 0; i < z.length; i++) {
            y[u.length + i] = z[i];
        }
    }

    public void derive(double[] state, double[] signals) {
        device.derive(state, inputs(state), contextAt(state), signals);
    }

    public double currentExcess(double[] state) {
        return device.currentExcess(state, inputs(state), contextAt(state));
    }

    /** See {@link Context#step}. */
    public void setStep(double seconds) {
        context.setStep(seconds);
    }

    private double[] inputs(double[] state) {
        int first = layout.firstInput();
        for (int i = 0; i < u.length; i++) {
            u[i] = state[first + i];
        }
        return u;
    }
}
