using System.Security.Cryptography;
using Completion.Engine.Loading;
using Google.Protobuf;
using Onnx;
using static Onnx.TensorProto.Types;

namespace Completion.Tests.Support;

/// <summary>ONNX models with the inputs and outputs of LaMa and MI-GAN, whose fill can be worked out by hand.</summary>
internal static class SmallModels
{
    public const int Side = 512, Any = -1;

    /// <summary>What <see cref="Lama"/> and <see cref="MiGan"/> multiply red, green and blue by.</summary>
    public static IReadOnlyList<float> Gains { get; } = [1, 0.5f, 0.25f];

    /// <summary>Like LaMa. It fills with the highest value of each channel.</summary>
    public static ModelProto Brightest => LikeLama(white: 255, Node("ReduceMax", "known", "made", Ints("axes", 2, 3)));

    /// <summary>Like LaMa. It fills with what lies half the square to the side, times the gains.</summary>
    public static ModelProto Lama(float white = 255) => LikeLama(white, Sideways);

    /// <summary>Like MI-GAN's pipeline, which blends through a shrunk and blurred mask. It fills as <see cref="Lama"/> does.</summary>
    public static ModelProto MiGan => Model(
        [Value("image", DataType.Uint8, Any, 3, Any, Any), Value("mask", DataType.Uint8, Any, 1, Any, Any)],
        Value("result", DataType.Uint8, Any, 3, Any, Any),
        white: 255,
        [
            Node("Cast", "image", "levels", Int("to", (int)DataType.Float)),
            Node("Cast", "mask", "mask_levels", Int("to", (int)DataType.Float)),
            Node("Div", "mask_levels white", "keep"),
            Node("Mul", "levels keep", "known"),
            .. Sideways,
            Node("MaxPool", "keep", "shrunk", Ints("kernel_shape", 3, 3), Ints("pads", 1, 1, 1, 1)),
            Node("AveragePool", "shrunk", "soft", Ints("kernel_shape", 5, 5), Ints("pads", 2, 2, 2, 2)),
            Node("Sub", "levels made", "difference"),
            Node("Mul", "difference soft", "kept"),
            Node("Add", "made kept", "blend"),
            Node("Cast", "blend", "result", Int("to", (int)DataType.Uint8)),
        ]);

    private static NodeProto[] Sideways =>
    [
        Node("Gather", "known columns", "moved", Int("axis", 3)),
        Node("Mul", "moved gains", "made"),
    ];

    /// <summary>A model that hands back its last input.</summary>
    public static ModelProto Echo(params ValueInfoProto[] inputs) =>
        Model(inputs, new(inputs[^1]) { Name = "echo" }, white: 1, [Node("Identity", inputs[^1].Name, "echo")]);

    public static ValueInfoProto Value(string name, DataType type, params int[] shape)
    {
        var dimensions = shape.Select((length, axis) => length == Any
            ? new TensorShapeProto.Types.Dimension { DimParam = $"axis{axis}" }
            : new TensorShapeProto.Types.Dimension { DimValue = length });
        return new() { Name = name, Type = new() { TensorType = new() { ElemType = (int)type, Shape = new() { Dim = { dimensions } } } } };
    }

    /// <summary>The model's file, which is kept beside the tests.</summary>
    public static string Save(this ModelProto model)
    {
        byte[] bytes = model.ToByteArray();
        string path = Path.Join(AppContext.BaseDirectory, $"model-{Convert.ToHexString(SHA256.HashData(bytes))[..12]}.onnx");
        lock (Gains)
        {
            if (!File.Exists(path))
            {
                File.WriteAllBytes(path, bytes);
            }
        }

        return path;
    }

    public static PipelineDocument GivenModel(this PipelineDocument document, ModelProto model) =>
        document.WithInput("model", new FileInput(model.Save(), new("model")));

    private static ModelProto LikeLama(float white, params NodeProto[] making) => Model(
        [Value("image", DataType.Float, Any, 3, Side, Side), Value("mask", DataType.Float, Any, 1, Side, Side)],
        Value("output", DataType.Float, Any, 3, Side, Side),
        white,
        [
            Node("Min", "image one", "clipped"),
            Node("Sub", "one mask", "keep"),
            Node("Mul", "clipped keep", "known"),
            .. making,
            Node("Mul", "made mask", "filling"),
            Node("Add", "known filling", "blend"),
            Node("Mul", "blend white", "output"),
        ]);

    private static ModelProto Model(ValueInfoProto[] inputs, ValueInfoProto output, float white, NodeProto[] nodes)
    {
        var columns = Enumerable.Range(0, Side).Select(x => (x + Side / 2L) % Side);
        TensorProto[] constants =
        [
            new() { Name = "one", DataType = (int)DataType.Float, FloatData = { 1 } },
            new() { Name = "white", DataType = (int)DataType.Float, FloatData = { white } },
            new() { Name = "gains", DataType = (int)DataType.Float, Dims = { 3, 1, 1 }, FloatData = { Gains } },
            new() { Name = "columns", DataType = (int)DataType.Int64, Dims = { Side }, Int64Data = { columns } },
        ];
        var graph = new GraphProto { Name = "test", Input = { inputs }, Output = { output }, Node = { nodes } };
        graph.Initializer.Add(constants);
        return new ModelProto { IrVersion = 8, OpsetImport = { new OperatorSetIdProto { Version = 17 } }, Graph = graph };
    }

    private static NodeProto Node(string operation, string inputs, string output, params AttributeProto[] attributes) =>
        new() { OpType = operation, Input = { inputs.Split(' ') }, Output = { output }, Attribute = { attributes } };

    private static AttributeProto Ints(string name, params long[] values) =>
        new() { Name = name, Type = AttributeProto.Types.AttributeType.Ints, Ints = { values } };

    private static AttributeProto Int(string name, long value) =>
        new() { Name = name, Type = AttributeProto.Types.AttributeType.Int, I = value };
}
