//! The values of datatypes in a model. They are hash-consed, so comparing two is one step.

use crate::prelude::*;

impl Domain {
    pub fn construct(&mut self, constructor: u32, fields: &[Value]) -> Result<Value> {
        let size = self.constructed.item_count() + fields.len();
        require(size <= VALUE_NODES, "the constructed values are over the limit of 2^25 fields")?;
        Ok(Value::Constructed(self.constructed.intern(constructor, fields)))
    }

    /// The constructor of a datatype's value, and its fields.
    pub fn take_apart(&self, value: &Value) -> (u32, &[Value]) {
        let &Value::Constructed(id) = value else { unreachable!("the term is of a datatype") };
        (*self.constructed.head(id), self.constructed.items(id))
    }

    /// The value of `op` on `args`. A selector must be one of its argument's constructor.
    pub fn evaluate_datatype(&mut self, op: Op, args: &[Value]) -> Result<Value> {
        match op {
            Op::Construct(_, constructor) => self.construct(constructor, args),
            Op::Tester(constructor) => Ok(Value::Bool(self.take_apart(&args[0]).0 == constructor)),
            Op::Selector(_, field) => Ok(self.take_apart(&args[0]).1[field as usize].clone()),
            _ => unreachable!("datatypes have no other operator"),
        }
    }

    /// What a division by zero or a selector gives, if the model does not interpret it.
    pub fn first_value(&mut self, sorts: &mut Sorts, root: Sort) -> Result<Value> {
        if let Some(value) = self.first_values.get(&root) {
            return Ok(value.clone());
        }
        let all = sorts.with_parts(&[root])?;
        let (heights, mut stack) = (sorts.heights(&all)?, vec![root]);
        while let Some(&sort) = stack.last() {
            let (_, constructor) = heights[&sort];
            let parts = match sorts.constructor(sort) {
                Constructor::Array => vec![sorts.args(sort)[1]],
                Constructor::Datatype(..) => sorts.fields(sort, constructor)?.to_vec(),
                _ => Vec::new(),
            };
            if let Some(&part) = parts.iter().find(|part| !self.first_values.contains_key(part)) {
                stack.push(part);
                continue;
            }
            let parts = Vec::from_iter(parts.iter().map(|part| self.first_values[part].clone()));
            let value = match sorts.constructor(sort) {
                Constructor::Bool => Value::Bool(false),
                Constructor::Declared(_) => Value::Element(0),
                Constructor::Array => Value::Array(self.arrays.tree(parts[0].clone(), &[])?),
                Constructor::Datatype(..) => self.construct(constructor, &parts)?,
                _ => Value::Number(Number::ZERO),
            };
            self.first_values.insert(sort, value);
            stack.pop();
        }
        Ok(self.first_values[&root].clone())
    }
}
