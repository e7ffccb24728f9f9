cdef type Const, IntVar, Power, Product, Sum
