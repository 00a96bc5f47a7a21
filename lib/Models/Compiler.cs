using System.Diagnostics;
using System.Reflection.Emit;

namespace EpiLib;

/// <summary>Compiled formulas. Every input is read before any output is written, so the two arrays may be the same.</summary>
internal delegate void Compiled(double[] inputs, double[] outputs);

/// <summary>Turns formulas into straight-line machine code that works out each distinct sub-formula once and allocates nothing.</summary>
internal sealed class Compiler
{
    private readonly ILGenerator _il;
    private readonly Symbol[] _inputs;
    private readonly Dictionary<object, LocalBuilder> _locals = [];

    private Compiler(ILGenerator il, Symbol[] inputs) => (_il, _inputs) = (il, inputs);

    public static Compiled Compile(Symbol[] inputs, IEnumerable<Expr> outputs)
    {
        // A delegate bound to a first argument is called directly; an unbound static one goes through a stub.
        var method = new DynamicMethod("formulas", null, [typeof(object), typeof(double[]), typeof(double[])], typeof(Compiler).Module, skipVisibility: true);
        var il = method.GetILGenerator();
        var results = Algebra.Rewrite<LocalBuilder>(outputs, new Compiler(il, inputs).Emit);
        for (var i = 0; i < results.Length; i++)
        {
            il.Emit(OpCodes.Ldarg_2);
            il.Emit(OpCodes.Ldc_I4, i);
            il.Emit(OpCodes.Ldloc, results[i]);
            il.Emit(OpCodes.Stelem_R8);
        }

        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Compiled>(new object());
    }

    private LocalBuilder Emit(Expr node, Func<Expr, LocalBuilder> visit)
    {
        LocalBuilder[] operands = node switch
        {
            Unary u => [visit(u.Operand)],
            Binary b => [visit(b.Left), visit(b.Right)],
            _ => [],
        };
        object key = node switch
        {
            Constant c => c.Value,
            Unary u => (u.Op, operands[0]),
            Binary b => (b.Op, operands[0], operands[1]),
            _ => node,
        };
        if (_locals.TryGetValue(key, out var local))
        {
            return local;
        }

        foreach (var operand in operands)
        {
            _il.Emit(OpCodes.Ldloc, operand);
        }

        EmitOperation(node);
        local = _locals[key] = _il.DeclareLocal(typeof(double));
        _il.Emit(OpCodes.Stloc, local);
        return local;
    }

    private void EmitOperation(Expr node)
    {
        switch (node)
        {
            case Symbol symbol:
                _il.Emit(OpCodes.Ldarg_1);
                _il.Emit(OpCodes.Ldc_I4, Array.IndexOf(_inputs, symbol));
                _il.Emit(OpCodes.Ldelem_R8);
                break;
            case Constant c: _il.Emit(OpCodes.Ldc_R8, c.Value); break;
            case Binary { Op: BinaryOp.Add }: _il.Emit(OpCodes.Add); break;
            case Binary { Op: BinaryOp.Subtract }: _il.Emit(OpCodes.Sub); break;
            case Binary { Op: BinaryOp.Multiply }: _il.Emit(OpCodes.Mul); break;
            case Binary { Op: BinaryOp.Divide }: _il.Emit(OpCodes.Div); break;
            case Unary u: _il.Emit(OpCodes.Call, Operations.Of(u.Op).Method); break;
            case Binary b: _il.Emit(OpCodes.Call, Operations.Of(b.Op).Method); break;
            default: throw new UnreachableException();
        }
    }
}
